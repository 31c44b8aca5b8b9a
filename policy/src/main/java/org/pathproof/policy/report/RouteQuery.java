package org.pathproof.policy.report;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.table.Route;

/**
 * Which routes to list. A null part selects all.
 *
 * @param views null for the view that is checked
 * @param as an AS anywhere in the path
 * @param steered only the prefixes that are seen to be moved
 */
public record RouteQuery(
    @Nullable Prefix prefix,
    Match match,
    @Nullable State state,
    @Nullable IpAddress peer,
    @Nullable Set<View> views,
    @Nullable Long as,
    @Nullable Long origin,
    boolean steered) {

  /** Whether the prefix stands alone, with its more-specifics, or with its less-specifics. */
  public enum Match {
    EXACT,
    WITHIN,
    COVERING
  }

  public RouteQuery(
      @Nullable Prefix prefix,
      boolean exact,
      @Nullable State state,
      @Nullable IpAddress peer,
      @Nullable Set<View> views) {
    this(prefix, exact ? Match.EXACT : Match.WITHIN, state, peer, views, null, null, false);
  }

  public Prefix first() {
    return prefix == null
        ? Prefix.FIRST
        : match == Match.COVERING ? Prefix.of(prefix.address(), 0) : prefix;
  }

  Prefix last() {
    return prefix == null ? Prefix.LAST : match == Match.WITHIN ? prefix.lastWithin() : prefix;
  }

  /** By all but its prefix and its state. */
  boolean selects(Route route, long localAs) {
    AsPath path = route.attributes().asPath();
    return (views == null
            ? route.view() == route.neighbor().checkedView()
            : views.contains(route.view()))
        && (peer == null || peer.equals(route.neighbor().peer().address()))
        && (as == null || path.first(AsPath.NO_ORIGIN) == as || path.passesThrough(as))
        && (origin == null || path.origin(localAs) == origin);
  }
}
