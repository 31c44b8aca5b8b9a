package org.pathproof.policy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.feed.OriginFeed;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Neighbors;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.policy.verdict.Verdicts;

/** Read-only answers about one router. Call them on the policy's thread. */
public final class Reports {
  private static final int PAGE_ENTRIES = 2_000;

  /** Some of the routes that a query selects, and where to go on (null at the end). */
  public record Page(List<PathReport> paths, @Nullable Prefix next) {}

  /** A path, and what the router concludes for it from the feed; {@code why} if that differs. */
  public record Explanation(PathReport path, @Nullable OriginValidity told, @Nullable String why) {}

  /** Counts for the whole router. {@code routes} are the paths in the checked view. */
  public record Summary(
      boolean connected,
      RouteEvent.@Nullable Identity identity,
      int neighborsUp,
      int routes,
      int staleRoutes,
      Map<State, Integer> verdicts,
      List<Peer> withoutPrePolicy,
      long ignoredReports,
      @Nullable String alarm) {}

  /** One session. {@code downReason} is null while it is up. */
  public record Session(
      Peer peer,
      long asn,
      @Nullable String downReason,
      @Nullable View checkedView,
      Map<View, Integer> routes,
      Map<State, Integer> verdicts) {}

  private final Rib rib;
  private final Verdicts verdicts;
  private final OriginFeed feed;
  private final OriginClaims claims;
  private final long localAs;
  private RouteEvent.@Nullable Identity identity;

  Reports(Rib rib, Verdicts verdicts, OriginFeed feed, OriginClaims claims, long localAs) {
    this.rib = rib;
    this.verdicts = verdicts;
    this.feed = feed;
    this.claims = claims;
    this.localAs = localAs;
  }

  void identified(RouteEvent.Identity router) {
    identity = router;
  }

  /** Looks at a bounded part of the table, so that a long listing never holds up verdicts. */
  public Page routes(RouteQuery query, Prefix from) {
    List<PathReport> paths = new ArrayList<>();
    Prefix next =
        rib.table()
            .scan(
                from,
                query.last(),
                PAGE_ENTRIES,
                route -> {
                  if (query.selects(route, verdicts.state(route))) {
                    paths.add(verdicts.report(route));
                  }
                });
    return new Page(paths, next);
  }

  /** The paths of a prefix in the checked view. */
  public List<Explanation> explain(Prefix prefix) {
    List<Explanation> paths = new ArrayList<>();
    for (Route route : rib.table().at(prefix)) {
      if (OriginClaims.meetsFeed(route)) {
        OriginValidity told = feed.validity(prefix, route.attributes().asPath().origin(localAs));
        paths.add(new Explanation(verdicts.report(route), told, claims.discrepancy(route, told)));
      } else if (route.view() == route.neighbor().checkedView()) {
        paths.add(new Explanation(verdicts.report(route), null, null));
      }
    }
    return paths;
  }

  /** The most specific prefix in the checked view that contains an address. */
  public @Nullable Prefix longestMatch(IpAddress address) {
    for (int length = address.family().bits(); length >= 0; length--) {
      Prefix prefix = Prefix.of(address, length);
      if (rib.table().at(prefix).stream()
          .anyMatch(route -> route.view() == route.neighbor().checkedView())) {
        return prefix;
      }
    }
    return null;
  }

  public Summary summary() {
    Collection<Neighbor> live = rib.neighbors().live();
    int routes = live.stream().mapToInt(Reports::checkedRoutes).sum();
    return new Summary(
        rib.connected(),
        identity,
        (int) live.stream().filter(neighbor -> !neighbor.peer().address().isUnspecified()).count(),
        routes,
        rib.table().staleRoutes(),
        counts(routes, verdicts::count),
        live.stream().filter(Neighbor::sendsOnlyWithdrawals).map(Neighbor::peer).toList(),
        rib.ignoredReports(),
        verdicts.alarm());
  }

  public List<Session> sessions() {
    Map<Neighbor, Map<State, Integer>> checked = new HashMap<>();
    verdicts.forEach(
        (route, state) ->
            checked
                .computeIfAbsent(route.neighbor(), key -> new EnumMap<>(State.class))
                .merge(state, 1, Integer::sum));
    List<Session> sessions = new ArrayList<>();
    for (Neighbor neighbor : rib.neighbors().live()) {
      Map<View, Integer> routes = new EnumMap<>(View.class);
      EnumSet.allOf(View.class).forEach(view -> routes.put(view, neighbor.routes(view)));
      Map<State, Integer> states = checked.getOrDefault(neighbor, Map.of());
      sessions.add(
          new Session(
              neighbor.peer(),
              neighbor.asn(),
              null,
              neighbor.checkedView(),
              routes,
              counts(checkedRoutes(neighbor), state -> states.getOrDefault(state, 0))));
    }
    for (Neighbors.Down down : rib.neighbors().down()) {
      sessions.add(
          new Session(
              down.peer(), down.asn(), down.reason(), null, Map.of(), counts(0, state -> 0)));
    }
    sessions.sort(
        Comparator.comparing((Session session) -> session.peer().distinguisher())
            .thenComparing(session -> session.peer().address()));
    return sessions;
  }

  private static int checkedRoutes(Neighbor neighbor) {
    View view = neighbor.checkedView();
    return view == null ? 0 : neighbor.routes(view);
  }

  private static Map<State, Integer> counts(int routes, Function<State, Integer> checked) {
    Map<State, Integer> counts = new EnumMap<>(State.class);
    int unchecked = routes;
    for (State state : List.of(State.PENDING, State.VALID, State.INVALID)) {
      counts.put(state, checked.apply(state));
      unchecked -= checked.apply(state);
    }
    counts.put(State.NOT_REQUESTED, Math.max(0, unchecked));
    return counts;
  }
}
