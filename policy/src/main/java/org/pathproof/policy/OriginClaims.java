package org.pathproof.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.feed.Claim;
import org.pathproof.policy.feed.OriginFeed;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.CheckRequest;
import org.pathproof.policy.verdict.ValidatorCommunities;
import org.pathproof.policy.verdict.Verdicts;

/** Reduces the verdicts of a prefix's paths to the one state for each origin that RTR can carry. */
final class OriginClaims implements OriginFeed.Table {
  private final RouteTable table;
  private final Verdicts verdicts;
  private final PolicySettings settings;

  OriginClaims(RouteTable table, Verdicts verdicts, PolicySettings settings) {
    this.table = table;
    this.verdicts = verdicts;
    this.settings = settings;
  }

  /** Whether the router runs its import policy on this route against our feed. */
  static boolean meetsFeed(Route route) {
    Peer peer = route.neighbor().peer();
    boolean ownRoute = peer.type() == Peer.Type.GLOBAL && peer.address().isUnspecified();
    return route.view() == route.neighbor().checkedView() && peer.inDefaultInstance() && !ownRoute;
  }

  /** A router drops such a route before any policy, unless it is told to allow its own AS. */
  boolean isDroppedLoop(Route route, List<Route> routes) {
    return route.view() == View.PRE
        && route.attributes().asPath().passesThrough(settings.localAs())
        && route.twinIn(View.POST, routes) == null;
  }

  @Override
  public List<Claim> claims(Prefix prefix) {
    Map<Long, OriginValidity> byOrigin = new TreeMap<>();
    List<Route> routes = table.at(prefix);
    for (Route route : routes) {
      if (meetsFeed(route) && !isDroppedLoop(route, routes)) {
        byOrigin.merge(
            route.attributes().asPath().origin(settings.localAs()),
            wanted(route),
            OriginClaims::gentler);
      }
    }
    List<Claim> claims = new ArrayList<>(byOrigin.size());
    byOrigin.forEach((origin, wanted) -> claims.add(new Claim(origin, wanted)));
    return claims;
  }

  private OriginValidity wanted(Route route) {
    return switch (verdicts.state(route)) {
      case VALID -> OriginValidity.VALID;
      case INVALID -> OriginValidity.INVALID;
      case PENDING, NOT_REQUESTED ->
          isHeldInVain(route) ? OriginValidity.VALID : OriginValidity.NOT_FOUND;
    };
  }

  /** The router holds whatever carries the community, even if that names no usable validator. */
  private boolean isHeldInVain(Route route) {
    CheckRequest.Source source = verdicts.source(route);
    return settings.holdsPending()
        && ValidatorCommunities.flagged(route.attributes())
        && (source == null || source == CheckRequest.Source.TARGET);
  }

  private static OriginValidity gentler(OriginValidity one, OriginValidity other) {
    if (one == OriginValidity.VALID || other == OriginValidity.VALID) {
      return OriginValidity.VALID;
    }
    return one == other ? one : OriginValidity.NOT_FOUND;
  }

  @Override
  public void forEachPrefixWithin(Prefix prefix, Consumer<Prefix> visitor) {
    table.scan(
        prefix, prefix.lastWithin(), Integer.MAX_VALUE, route -> visitor.accept(route.prefix()));
  }

  /** Why the router's state for a route is not simply the route's own verdict; null if it is. */
  @Nullable String discrepancy(Route route, OriginValidity told) {
    State state = verdicts.state(route);
    OriginValidity own =
        state == State.VALID
            ? OriginValidity.VALID
            : state == State.INVALID ? OriginValidity.INVALID : OriginValidity.NOT_FOUND;
    long origin = route.attributes().asPath().origin(settings.localAs());
    if (told == own) {
      return null;
    }
    if (isDroppedLoop(route, table.at(route.prefix()))) {
      return "the state of this origin's other paths";
    }
    if (isHeldInVain(route) && told == OriginValidity.VALID) {
      return "released, since no check will answer its community";
    }
    if (claims(route.prefix()).stream()
        .anyMatch(claim -> claim.origin() == origin && claim.wanted() != own)) {
      return "RTR has one state for a prefix and origin, and another path of that origin fares"
          + " better";
    }
    if (own == OriginValidity.NOT_FOUND) {
      return "another record covers the prefix";
    }
    if (route.prefix().length() < OriginFeed.shortestAnchor(route.prefix().family())) {
      return "a record for so short a prefix would cover too many other routes";
    }
    return "a record would harm, or could not match, a route whose path ends in an AS_SET";
  }
}
