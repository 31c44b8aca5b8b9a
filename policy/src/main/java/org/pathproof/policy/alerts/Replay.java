package org.pathproof.policy.alerts;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.Sender;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Incident;
import org.pathproof.checks.alert.Incidents;
import org.pathproof.checks.learning.ModelSummary;
import org.pathproof.checks.learning.RoutingModel;
import org.pathproof.model.AsPath;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RpkiData;
import org.pathproof.policy.settings.AttestationSettings;
import org.pathproof.policy.settings.TableSettings;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;

/** Runs the checks on recorded routes, at the times of their recording. */
public final class Replay {
  /** One kind of alert for one prefix and AS path, as it was first raised. */
  public record Finding(Alert alert, long firstSeen, long incident) {}

  /**
   * What the checked routes came to.
   *
   * @param model as they found it
   * @param onlyLearned they all fell within the model's first period
   */
  public record Result(
      ModelSummary model,
      List<Finding> findings,
      List<Incident> incidents,
      boolean onlyLearned,
      boolean overLimit) {}

  private record Distinct(AlertKind kind, Prefix prefix, AsPath path) {
    static Distinct of(Alert alert) {
      return new Distinct(alert.anomaly().kind(), alert.prefix(), alert.asPath());
    }
  }

  private static final Duration ENDLESS = Duration.ofDays(365_000);

  private final RoutingModel model;
  private final Rib rib;
  private final RouteAlerts alerts;
  private final Incidents incidents;
  private final Map<Distinct, Finding> findings = new LinkedHashMap<>();
  private final Map<Long, Incident> latest = new TreeMap<>();
  private final Set<Alert> reported = new HashSet<>();
  private final Set<Distinct> regraded = new HashSet<>();
  private final List<Route> suspects = new ArrayList<>();
  private @Nullable ModelSummary learned;
  private boolean inBaseline;
  private boolean overLimit;
  private long now = -1;
  private boolean mayGoBack;

  /** Teaches {@code model} as it goes. */
  public Replay(CheckSettings settings, RoutingModel model, RpkiData rpki, Duration closeAfter) {
    this.model = model;
    incidents = new Incidents(closeAfter, 1);
    rib = new Rib(new TableSettings(ENDLESS, ENDLESS, Integer.MAX_VALUE), new TableChanges());
    alerts =
        new RouteAlerts(
            settings,
            model,
            rib.table(),
            Sender.COLLECTOR,
            Map.of(),
            new AttestedRoutes(AttestationSettings.OFF, rib.table(), Sender.COLLECTOR));
    alerts.setRpki(rpki, false);
  }

  /** What follows is believed and not reported, until {@link #endBaseline}. */
  public void beginBaseline() {
    inBaseline = true;
    model.learnFor(ENDLESS);
  }

  public void endBaseline() {
    inBaseline = false;
    alerts.endLearning();
    learned = model.summary();
  }

  /** Time runs backward only between two files, and the model does not age by that. */
  public void beginFile() {
    mayGoBack = true;
  }

  /** Takes a collector's event, with routes in the pre-policy view. */
  public void apply(RouteEvent event, long millis) {
    if (millis > now || mayGoBack) {
      long elapsed = now < 0 ? 0 : Math.max(0, millis - now);
      mayGoBack = false;
      now = millis;
      alerts.watched(elapsed);
      takeChanges();
      settle();
      incidents.close(now).forEach(this::note);
    }
    rib.apply(event instanceof RouteEvent.Announce announce ? slim(announce) : event, now);
    settle();
    for (int i = 0; i < suspects.size() && !inBaseline; i++) {
      alerts.alerts(suspects.get(i)).forEach(this::report);
    }
    suspects.clear();
  }

  /** Communities and the like would make up most of a collector's table. */
  private RouteEvent slim(RouteEvent.Announce event) {
    PathAttributes full = event.attributes();
    return full.communities().isEmpty() && full.largeCommunities().isEmpty()
        ? event
        : new RouteEvent.Announce(
            event.peer(),
            event.peerAs(),
            event.view(),
            event.routes(),
            new PathAttributes(
                0,
                full.asPath(),
                null,
                PathAttributes.ABSENT,
                PathAttributes.ABSENT,
                List.of(),
                List.of(),
                full.others()));
  }

  private void settle() {
    while (rib.advance(now) <= now || alerts.reviewSlice()) {
      takeChanges();
    }
    takeChanges();
    overLimit |= alerts.isOverLimit();
    if (!regraded.isEmpty()) {
      regraded.clear();
    }
  }

  private void takeChanges() {
    for (AlertChange change : alerts.takeChanges()) {
      Alert alert = change.alert();
      // An alert is reported when its route is read, unless it replaces one that was.
      if (change.raised() && regraded.remove(Distinct.of(alert))) {
        report(alert);
      } else if (!change.raised() && reported.remove(alert)) {
        note(incidents.clear(alert, now));
        regraded.add(Distinct.of(alert));
      }
    }
    if (alerts.takeModelChanged() && learned == null && !model.isLearning()) {
      learned = model.summary();
    }
  }

  private void report(Alert alert) {
    if (reported.add(alert)) {
      Incident incident = note(incidents.raise(alert, now));
      findings.putIfAbsent(Distinct.of(alert), new Finding(alert, now, incident.id()));
    }
  }

  private Incident note(Incident incident) {
    latest.put(incident.id(), incident);
    return incident;
  }

  public Result finish() {
    boolean onlyLearned = model.isLearning();
    if (onlyLearned) {
      endBaseline();
    }
    return new Result(
        learned != null ? learned : model.summary(),
        List.copyOf(findings.values()),
        List.copyOf(latest.values()),
        onlyLearned,
        overLimit);
  }

  private final class TableChanges implements Rib.Listener {
    @Override
    public void announcing(Route route) {
      if (!alerts.announcing(route).isEmpty()) {
        suspects.add(route);
      }
    }

    @Override
    public void routeChanged(Prefix prefix, @Nullable Route route) {
      alerts.routesChanged(prefix);
    }

    @Override
    public void manyChanged() {
      alerts.manyChanged();
    }
  }
}
