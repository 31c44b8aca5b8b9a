package org.pathproof.policy.feed;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.Marks;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.ValidatorCommunities;

/**
 * Finds the neighbours whose routes the generated route-map would treat differently after a change
 * to the origin feed. A router that does not re-run its policy by itself must be refreshed for
 * those, and since that is costly, for no others.
 */
final class RefreshNeeds {
  private enum Treatment {
    PASSES,
    HELD,
    INVALID
  }

  private PolicySettings settings;
  private final Function<Prefix, Received> table;
  private final Function<Route, OriginValidity> feed;
  private Map<Prefix, List<Treatment>> before = new LinkedHashMap<>();
  private Set<Prefix> reported = new LinkedHashSet<>();

  RefreshNeeds(
      PolicySettings settings,
      Function<Prefix, Received> table,
      Function<Route, OriginValidity> feed) {
    this.settings = settings;
    this.table = table;
    this.feed = feed;
  }

  void reconfigure(PolicySettings changed) {
    settings = changed;
  }

  void routesChanged(Prefix prefix) {
    if (settings.feed().needsRefresh()) {
      reported.add(prefix);
    }
  }

  void aboutToChange(Prefix prefix) {
    if (settings.feed().needsRefresh()) {
      before.computeIfAbsent(
          prefix, key -> table.apply(key).paths().stream().map(this::treatment).toList());
    }
  }

  /** The table must not have changed since the calls to {@link #aboutToChange}. */
  Set<IpAddress> takeAffected() {
    Set<IpAddress> affected = new TreeSet<>();
    before.forEach(
        (prefix, earlier) -> {
          Received received = table.apply(prefix);
          Iterator<Treatment> previous = earlier.iterator();
          for (Route route : received.paths()) {
            Treatment due = treatment(route);
            if (due != previous.next()
                || (reported.contains(prefix)
                    && isMarkedOtherwise(received.accepted(route), due))) {
              affected.add(route.neighbor().peer().address());
            }
          }
        });
    before = new LinkedHashMap<>();
    reported = new LinkedHashSet<>();
    return affected;
  }

  /** Catches a route that reached the router before it had fetched an earlier change. */
  private static boolean isMarkedOtherwise(@Nullable Route accepted, Treatment due) {
    List<LargeCommunity> marks =
        accepted == null ? List.of() : accepted.attributes().largeCommunities();
    return (marks.contains(Marks.HELD) && due != Treatment.HELD)
        || (marks.contains(Marks.REJECTED) && due != Treatment.INVALID);
  }

  private Treatment treatment(Route route) {
    boolean flagged = ValidatorCommunities.flagged(route.attributes());
    return switch (feed.apply(route)) {
      case VALID -> Treatment.PASSES;
      case INVALID ->
          flagged || !settings.feed().actsOnlyOnFlagged() ? Treatment.INVALID : Treatment.PASSES;
      case NOT_FOUND ->
          flagged && settings.feed().holdsPending() && canBeReleased(route)
              ? Treatment.HELD
              : Treatment.PASSES;
    };
  }

  /** The route-map holds no route that a record could not release. */
  private boolean canBeReleased(Route route) {
    return route.attributes().asPath().origin(settings.localAs()) != AsPath.NO_ORIGIN
        && route.prefix().length() >= OriginFeed.shortestWithVerdict(route.prefix().family());
  }
}
