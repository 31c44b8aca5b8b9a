package org.pathproof.policy.report;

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
import org.pathproof.checks.learning.ModelSummary;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.alerts.RouteAlerts;
import org.pathproof.policy.feed.Feed;
import org.pathproof.policy.feed.FeedEffect;
import org.pathproof.policy.feed.Takeover;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.restart.WarmUp;
import org.pathproof.policy.steer.Choice;
import org.pathproof.policy.steer.Moves;
import org.pathproof.policy.steer.Steering;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Neighbors;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.policy.verdict.RecentProbes;
import org.pathproof.policy.verdict.VerdictCounts;
import org.pathproof.policy.verdict.Verdicts;

/** Read-only answers about one router. Call them on the policy's thread. */
public final class Reports {

  /** Some of the routes that a query selects, and where to go on (null at the end). */
  public record Page(List<PathReport> paths, @Nullable Prefix next) {}

  /**
   * A path, and what the router was told of it.
   *
   * @param steeredSince when traffic was seen to move to it; null unless it is steered to
   * @param steering why it is steered to, or why not
   */
  public record Explanation(
      PathReport path,
      Feed.@Nullable Told told,
      @Nullable Long steeredSince,
      @Nullable String steering) {
    public boolean steered() {
      return steeredSince != null;
    }
  }

  /** Counts for the whole router. {@code routes} are the paths in the checked view. */
  public record Summary(
      boolean connected,
      RouteEvent.@Nullable Identity identity,
      int neighborsUp,
      int routes,
      int staleRoutes,
      Map<State, Integer> verdicts,
      List<Peer> withoutPrePolicy,
      List<Peer> withPartialPrePolicy,
      long ignoredReports,
      SteeringReport steering,
      Refreshes.@Nullable Status refresh,
      int overrides,
      @Nullable String alarm,
      ModelSummary model,
      int alerts,
      boolean overAlertLimit,
      long refusedRoutes,
      @Nullable String feedWaitsFor,
      @Nullable String takenOver) {}

  /** The parts that act on the router, and read it back. */
  public record Actions(
      Steering steering, Moves moves, Feed feed, FeedEffect effect, Refreshes refreshes) {}

  /** One session. {@code downReason} is null while it is up. */
  public record Session(
      Peer peer,
      long asn,
      @Nullable String downReason,
      @Nullable View checkedView,
      Map<View, Integer> routes,
      Map<State, Integer> verdicts,
      RecentProbes.@Nullable Summary probes) {}

  private final Rib rib;
  private final Verdicts verdicts;
  private final Feed feed;
  private final Steering steering;
  private final Moves moves;
  private final FeedEffect effect;
  private final Refreshes refreshes;
  private final RouteAlerts alerts;
  private final WarmUp warmUp;
  private final Takeover takeover;
  private final long localAs;

  public Reports(
      Rib rib,
      Verdicts verdicts,
      Actions actions,
      RouteAlerts alerts,
      WarmUp warmUp,
      Takeover takeover,
      long localAs) {
    this.alerts = alerts;
    this.warmUp = warmUp;
    this.takeover = takeover;
    this.rib = rib;
    this.verdicts = verdicts;
    feed = actions.feed();
    steering = actions.steering();
    moves = actions.moves();
    effect = actions.effect();
    refreshes = actions.refreshes();
    this.localAs = localAs;
  }

  public boolean isCheckedOrAlerted(Prefix prefix) {
    return verdicts.isChecked(prefix) || alerts.isAlerted(prefix);
  }

  /** Looks at a bounded part of the table, so that a long listing never holds up verdicts. */
  public Page routes(RouteQuery query, Prefix from) {
    return routes(query, from, Integer.MAX_VALUE);
  }

  /** The same, but it ends with the prefix at which it has {@code enough} paths, at least one. */
  public Page routes(RouteQuery query, Prefix from, int enough) {
    return new RouteScan(rib.table(), verdicts, moves, localAs, query, enough).from(from);
  }

  /** The paths of a prefix in the checked view. */
  public List<Explanation> explain(Prefix prefix) {
    List<Explanation> paths = new ArrayList<>();
    List<Route> routes = rib.table().at(prefix);
    List<Route> received = new Received(routes, localAs).paths();
    Choice choice = steering.choice(prefix);
    for (Route route : routes) {
      if (route.view() == route.neighbor().checkedView()) {
        Long since = choice != null && choice.isFor(route) ? moves.confirmedAt(prefix) : null;
        paths.add(
            new Explanation(
                verdicts.report(route).seenInUse(moves.isInUse(route)),
                received.contains(route) ? feed.told(route) : null,
                since,
                choice == null ? null : steeringOf(route, choice, since != null)));
      }
    }
    return paths;
  }

  private @Nullable String steeringOf(Route route, Choice choice, boolean seen) {
    if (choice.isFor(route)) {
      return seen
          ? choice.reason()
          : choice.reason() + ", but " + moves.whyUnconfirmed(route.prefix());
    }
    return choice.move() == null && verdicts.state(route) == State.VALID ? choice.reason() : null;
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

  /** The paths of a prefix in the view that is nearest to what the router forwards by. */
  public List<PathAttributes> forwardingPaths(Prefix prefix) {
    List<Route> routes = rib.table().at(prefix);
    for (View view : List.of(View.LOC, View.POST, View.PRE)) {
      List<PathAttributes> paths =
          routes.stream()
              .filter(route -> route.view() == view && route.neighbor().peer().inDefaultInstance())
              .map(Route::attributes)
              .toList();
      if (!paths.isEmpty()) {
        return paths;
      }
    }
    return List.of();
  }

  /** The AS of each neighbour in the default VRF, by its address. */
  public Map<IpAddress, Long> neighborAses() {
    Map<IpAddress, Long> ases = new HashMap<>();
    for (Neighbor neighbor : rib.neighbors().live()) {
      if (neighbor.peer().inDefaultInstance() && !neighbor.peer().address().isUnspecified()) {
        ases.put(neighbor.peer().address(), neighbor.asn());
      }
    }
    return ases;
  }

  public Summary summary() {
    Collection<Neighbor> live = rib.neighbors().live();
    int routes = live.stream().mapToInt(Reports::checkedRoutes).sum();
    return new Summary(
        rib.connected(),
        rib.identity(),
        (int) live.stream().filter(neighbor -> !neighbor.peer().address().isUnspecified()).count(),
        routes,
        rib.table().staleRoutes(),
        counts(routes, verdicts::count),
        // No verdict is to act on what an iBGP neighbour sends.
        live.stream()
            .filter(neighbor -> neighbor.asn() != localAs)
            .filter(Neighbor::sendsOnlyWithdrawals)
            .map(Neighbor::peer)
            .toList(),
        live.stream().filter(Neighbor::lacksPrePolicyRoutes).map(Neighbor::peer).toList(),
        rib.ignoredReports(),
        SteeringReport.of(steering, moves, effect),
        refreshes.status(),
        verdicts.overrides().size(),
        verdicts.alarm(),
        alerts.model(),
        alerts.standing(),
        alerts.isOverLimit(),
        rib.refusedRoutes(),
        warmUp.waitsFor(),
        takeover.cause());
  }

  /** The addresses of the neighbours in the default VRF that have routes. */
  public List<IpAddress> neighbors() {
    return rib.neighbors().live().stream()
        .filter(neighbor -> checkedRoutes(neighbor) > 0 && neighbor.peer().inDefaultInstance())
        .map(neighbor -> neighbor.peer().address())
        .filter(address -> !address.isUnspecified())
        .toList();
  }

  public List<Session> sessions() {
    VerdictCounts counts = verdicts.counts();
    List<Session> sessions = new ArrayList<>();
    for (Neighbor neighbor : rib.neighbors().live()) {
      Map<View, Integer> routes = new EnumMap<>(View.class);
      EnumSet.allOf(View.class).forEach(view -> routes.put(view, neighbor.routes(view)));

      sessions.add(
          new Session(
              neighbor.peer(),
              neighbor.asn(),
              null,
              neighbor.checkedView(),
              routes,
              counts(checkedRoutes(neighbor), state -> counts.count(neighbor, state)),
              counts.probes(neighbor)));
    }
    for (Neighbors.Down down : rib.neighbors().down()) {
      sessions.add(
          new Session(
              down.peer(), down.asn(), down.reason(), null, Map.of(), counts(0, state -> 0), null));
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
