package org.pathproof.policy.alerts;

import org.jspecify.annotations.Nullable;
import org.pathproof.checks.AspaResult;
import org.pathproof.checks.AspaVerification;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.RpkiData;
import org.pathproof.model.View;
import org.pathproof.policy.settings.PolicySettings;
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

  private final RouteAlerts alerts;
  private final AttestedRoutes attested;
  private PolicySettings settings;
  private CheckMode aspaMode;
  private boolean enforcesAny;
  private RpkiData rpki = RpkiData.EMPTY;

  public RouteChecks(PolicySettings settings, RouteAlerts alerts, AttestedRoutes attested) {
    this.alerts = alerts;
    this.attested = attested;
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
    return new Findings(rov(route), aspa(route), attested.status(route), alerts.alerts(route));
  }

  public OriginValidity rov(Route route) {
    return rpki.vrps()
        .validity(route.prefix(), route.attributes().asPath().origin(settings.localAs()));
  }

  private AspaResult aspa(Route route) {
    if (aspaMode == CheckMode.OFF) {
      return OFF;
    }
    NeighborSettings neighbor = settings.router().neighbor(route.neighbor().peer());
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

  /** Whether an enforced check can make this route invalid. */
  public boolean isEnforcedOn(Route route) {
    return enforcesAny
        && route.view() == route.neighbor().checkedView()
        && !route.attributes().asPath().passesThrough(settings.localAs());
  }

  /** Why such a route counts as invalid whatever its probes say; null if it does not. */
  public @Nullable String failure(Route route) {
    for (Alert alert : alerts.alerts(route)) {
      if (alert.enforced() && alert.anomaly().kind() != AlertKind.ASPA) {
        return alert.anomaly().kind() + " check: " + alert.anomaly().detail();
      }
    }
    AspaResult aspa = aspaMode == CheckMode.ENFORCE ? aspa(route) : OFF;
    return aspa.outcome() == AspaResult.Outcome.INVALID ? "ASPA: " + aspa.detail() : null;
  }
}
