package org.pathproof.policy.anomaly;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RpkiData;
import org.pathproof.policy.alert.Alert;
import org.pathproof.policy.alert.AlertKind;
import org.pathproof.policy.alert.Anomaly;
import org.pathproof.policy.alert.Incident;
import org.pathproof.policy.alert.Incidents;
import org.pathproof.policy.learning.ModelSummary;
import org.pathproof.policy.learning.RoutingModel;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;

/** Runs the checks on recorded routes, at the times of their recording. */
public final class Replay {
  /** An alert as first raised, with the number of times that it was, and its incident's id. */
  public record Finding(Alert alert, long firstSeen, int count, long incident) {}

  /** What the checked routes came to. {@code model} is as they found it. */
  public record Result(
      ModelSummary model, List<Finding> findings, List<Incident> incidents, boolean overLimit) {}

  private record Distinct(AlertKind kind, Prefix prefix, AsPath path) {}

  private static final Duration ENDLESS = Duration.ofDays(365_000);

  private final RoutingModel model;
  private final Rib rib;
  private final Watch watch;
  private final Incidents incidents;
  private final Map<Distinct, Finding> findings = new LinkedHashMap<>();
  private final Map<Long, Incident> latest = new TreeMap<>();
  private final Set<Alert> reported = new HashSet<>();
  private final Set<Distinct> regraded = new HashSet<>();
  private final List<Route> announced = new ArrayList<>();
  private @Nullable ModelSummary learned;
  private boolean inBaseline;
  private boolean overLimit;
  private long now = -1;

  /** Teaches {@code model} as it goes. */
  public Replay(CheckSettings settings, RoutingModel model, RpkiData rpki, Duration closeAfter) {
    this.model = model;
    incidents = new Incidents(closeAfter, 1);
    Changes changes = new Changes();
    rib = new Rib(ENDLESS, ENDLESS, changes);
    watch = new Watch(settings, model, rib.table(), Sender.COLLECTOR, Map.of(), changes);
    watch.setRpki(rpki, false);
  }

  /** What follows is believed and not reported, until {@link #endBaseline}. */
  public void beginBaseline() {
    inBaseline = true;
    model.learnFor(ENDLESS);
  }

  public void endBaseline() {
    inBaseline = false;
    watch.endLearning();
    learned = model.summary();
  }

  /** Takes a collector's event, with routes in the pre-policy view. Time never runs backward. */
  public void apply(RouteEvent event, long millis) {
    if (millis > now) {
      long elapsed = now < 0 ? 0 : millis - now;
      now = millis;
      watch.watched(elapsed);
      settle();
      incidents.close(now).forEach(this::note);
    }
    rib.apply(event instanceof RouteEvent.Announce announce ? slim(announce) : event, now);
    settle();
    for (int i = 0; i < announced.size() && !inBaseline; i++) {
      watch.alerts(announced.get(i)).forEach(this::report);
    }
    announced.clear();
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
    while (rib.advance(now) <= now || watch.advance()) {
      // Each call does a slice.
    }
    overLimit |= watch.isOverLimit();
    if (!regraded.isEmpty()) {
      regraded.clear();
    }
  }

  private void report(Alert alert) {
    if (reported.add(alert)) {
      Incident incident = note(incidents.raise(alert, now));
      findings.merge(
          new Distinct(alert.anomaly().kind(), alert.prefix(), alert.asPath()),
          new Finding(alert, now, 1, incident.id()),
          (first, again) ->
              new Finding(first.alert, first.firstSeen, first.count + 1, first.incident));
    }
  }

  private Incident note(Incident incident) {
    latest.put(incident.id(), incident);
    return incident;
  }

  public Result finish() {
    if (model.isLearning()) {
      endBaseline();
    }
    return new Result(
        learned != null ? learned : model.summary(),
        List.copyOf(findings.values()),
        List.copyOf(latest.values()),
        overLimit);
  }

  private final class Changes implements Rib.Listener, Watch.Listener {
    @Override
    public void announcing(Route route) {
      watch.announcing(route);
      announced.add(route);
    }

    @Override
    public void routeChanged(Prefix prefix, @Nullable Route route) {
      watch.routesChanged(prefix);
    }

    @Override
    public void manyChanged() {
      watch.manyChanged();
    }

    @Override
    public void aboutToAlert(Prefix prefix, Anomaly anomaly) {}

    /** An alert is reported when its route is read, unless it replaces one that was. */
    @Override
    public void raised(Alert alert) {
      if (regraded.remove(new Distinct(alert.anomaly().kind(), alert.prefix(), alert.asPath()))) {
        report(alert);
      }
    }

    @Override
    public void cleared(Alert alert) {
      if (reported.remove(alert)) {
        note(incidents.clear(alert, now));
        regraded.add(new Distinct(alert.anomaly().kind(), alert.prefix(), alert.asPath()));
      }
    }

    @Override
    public void modelChanged() {
      if (learned == null && !model.isLearning()) {
        learned = model.summary();
      }
    }
  }
}
