package org.pathproof.policy.check;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Attestation;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.RpkiData;
import org.pathproof.model.View;
import org.pathproof.policy.NeighborSettings;
import org.pathproof.policy.PolicySettings;
import org.pathproof.policy.alert.Alert;
import org.pathproof.policy.alert.AlertKind;
import org.pathproof.policy.table.Route;

/**
 * Origin validation and ASPA verification. Results are worked out when asked for, and never stored.
 */
public final class RouteChecks {
  private static final AspaResult OFF =
      new AspaResult(AspaResult.Outcome.UNCHECKED, "the check is off");
  private static final AspaResult NO_ROLE =
      new AspaResult(
          AspaResult.Outcome.UNCHECKED, "the neighbour has no role in the configuration");

  private final Function<Route, @Nullable String> earlierObjections;
  private final Function<Route, List<Alert>> alerts;
  private final Function<Route, Attestation> attestations;
  private PolicySettings settings;
  private CheckMode aspaMode;
  private boolean enforcesAny;
  private RpkiData rpki = RpkiData.EMPTY;

  /**
   * {@code earlierObjections} stand in, after a restart, until the checks can see the whole table.
   */
  public RouteChecks(
      PolicySettings settings,
      Function<Route, List<Alert>> alerts,
      Function<Route, Attestation> attestations,
      Function<Route, @Nullable String> earlierObjections) {
    this.attestations = attestations;
    this.alerts = alerts;
    this.earlierObjections = earlierObjections;
    reconfigure(settings);
  }

  public void reconfigure(PolicySettings changed) {
    settings = changed;
    aspaMode = changed.checks().mode(AlertKind.ASPA);
    enforcesAny = changed.checks().enforcesAny();
  }

  public RpkiData rpki() {
    return rpki;
  }

  public void setRpki(RpkiData data) {
    rpki = data;
  }

  public Findings findings(Route route) {
    return new Findings(rov(route), aspa(route), attestations.apply(route), alerts.apply(route));
  }

  public OriginValidity rov(Route route) {
    return rpki.vrps()
        .validity(route.prefix(), route.attributes().asPath().origin(settings.localAs()));
  }

  private AspaResult aspa(Route route) {
    if (aspaMode == CheckMode.OFF) {
      return OFF;
    }
    NeighborSettings neighbor = settings.neighbors().get(route.neighbor().peer().address());
    NeighborSettings.Role role = neighbor == null ? null : neighbor.role();
    boolean received = route.view() == View.PRE || route.view() == View.POST;
    return role == null
            || !received
            || !route.neighbor().peer().inDefaultInstance()
            || route.neighbor().asn() == settings.localAs()
        ? NO_ROLE
        : AspaVerification.verify(
            route.attributes().asPath(), route.neighbor().asn(), role, rpki.aspas());
  }

  public boolean enforcesAny() {
    return enforcesAny;
  }

  /** Why a route counts as invalid whatever its probes say; null if it does not. */
  public @Nullable String objection(Route route) {
    if (!enforcesAny()
        || route.view() != route.neighbor().checkedView()
        || route.attributes().asPath().passesThrough(settings.localAs())) {
      return null;
    }
    for (Alert alert : alerts.apply(route)) {
      if (alert.enforced() && alert.anomaly().kind() != AlertKind.ASPA) {
        return alert.anomaly().kind() + " check: " + alert.anomaly().detail();
      }
    }
    AspaResult aspa = aspaMode == CheckMode.ENFORCE ? aspa(route) : OFF;
    return aspa.outcome() == AspaResult.Outcome.INVALID
        ? "ASPA: " + aspa.detail()
        : earlierObjections.apply(route);
  }
}
