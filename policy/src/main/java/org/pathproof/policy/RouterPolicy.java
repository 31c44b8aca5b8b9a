package org.pathproof.policy;

import java.util.ArrayDeque;
import java.util.HashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.feed.OriginFeed;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.Requests;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Everything that is known and decided about one router.
 *
 * <p>Inputs only note what has changed. {@link #advance} then acts on all of it at once, so that a
 * burst of routes shares its probes and its feed update.
 */
public final class RouterPolicy {
  private final PolicySettings settings;
  private final PolicyOutput output;
  private final Rib rib;
  private final Requests requests;
  private final Verdicts verdicts;
  private final OriginClaims claims;
  private final OriginFeed feed;
  private final Reports reports;
  private final Queue<Prefix> changedRoutes = new ArrayDeque<>();
  private final Set<Prefix> queued = new HashSet<>();

  public RouterPolicy(
      PolicySettings settings, VrpSet realRpki, RandomGenerator random, PolicyOutput output) {
    this.settings = settings;
    this.output = output;
    rib = new Rib(settings.retain(), settings.resyncQuiet(), new TableChanges());
    requests = new Requests(settings.localAs(), settings.targets());
    verdicts =
        new Verdicts(
            settings.verdicts(),
            requests,
            new Egresses(settings.neighbors())::of,
            random,
            output,
            this::verdictsChanged);
    claims = new OriginClaims(rib.table(), verdicts, settings);
    feed = new OriginFeed(claims, realRpki, settings.isFrr());
    reports = new Reports(rib, verdicts, feed, claims, settings.localAs());
  }

  public void apply(RouteEvent event, long now) {
    if (event instanceof RouteEvent.Identity identity) {
      reports.identified(identity);
    } else {
      rib.apply(event, now);
    }
  }

  public void probeEnded(ProbeTarget target, ProbeResult result, long now) {
    // A result must not be credited to a path that has since changed.
    reconcile(now);
    verdicts.probeEnded(target, result, now);
  }

  /** Probes the paths of a prefix now. Returns how many there are. */
  public int recheck(Prefix prefix) {
    return verdicts.recheck(prefix);
  }

  /** Acts on all inputs so far and on the timers. Returns when to call again at the latest. */
  public long advance(long now) {
    long tableDue = rib.advance(now);
    reconcile(now);
    long verdictsDue = verdicts.advance(now);
    VrpDelta delta = feed.takeDelta();
    if (!delta.isEmpty()) {
      output.publish(delta);
    }
    return Math.min(tableDue, verdictsDue);
  }

  public Reports reports() {
    return reports;
  }

  private void reconcile(long now) {
    for (Prefix prefix = changedRoutes.poll(); prefix != null; prefix = changedRoutes.poll()) {
      queued.remove(prefix);
      List<Route> routes = rib.table().at(prefix);
      if (settings.isFrr() && verdicts.isChecked(prefix)) {
        forgetEchoes(routes);
      }
      verdicts.reconcile(prefix, routes, now);
    }
  }

  /**
   * Our own export, sent back by a neighbour, goes with the last real path. FRR will not say so.
   */
  private void forgetEchoes(List<Route> routes) {
    List<Route> received = routes.stream().filter(OriginClaims::meetsFeed).toList();
    if (received.stream().allMatch(route -> claims.isDroppedLoop(route, routes))) {
      received.forEach(
          route ->
              rib.table()
                  .remove(
                      route.neighbor(), route.view(), new Nlri(route.prefix(), route.pathId())));
    }
  }

  private void verdictsChanged(Prefix prefix) {
    feed.changed(prefix);
  }

  /** Lets the great majority of routes, which concern no check and no record, cost nothing more. */
  private final class TableChanges implements Rib.Listener {
    @Override
    public void routeChanged(Prefix prefix, @Nullable PathAttributes attributes) {
      if (verdicts.isChecked(prefix)
          || (attributes != null && requests.mayApply(prefix, attributes))) {
        enqueue(prefix);
      } else if (feed.watches(prefix)
          || (attributes != null
              && !settings.isFrr()
              && attributes.asPath().origin(settings.localAs()) <= 0)) {
        feed.changed(prefix);
      }
    }

    @Override
    public void sessionEnded() {
      verdicts.checkedPrefixes().forEach(this::enqueue);
    }

    private void enqueue(Prefix prefix) {
      if (queued.add(prefix)) {
        changedRoutes.add(prefix);
      }
    }
  }
}
