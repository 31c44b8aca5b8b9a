package org.pathproof.policy;

import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.table.Route;

/**
 * Which routes to list. A null part selects all.
 *
 * @param within the prefix to list, with its more-specifics unless {@code exact}
 * @param views null for the view that is checked
 */
public record RouteQuery(
    @Nullable Prefix within,
    boolean exact,
    @Nullable State state,
    @Nullable IpAddress peer,
    @Nullable Set<View> views) {
  public Prefix first() {
    return within == null ? Prefix.FIRST : within;
  }

  Prefix last() {
    return within == null ? Prefix.LAST : exact ? within : within.lastWithin();
  }

  boolean selects(Route route, State routeState) {
    return (views == null
            ? route.view() == route.neighbor().checkedView()
            : views.contains(route.view()))
        && (state == null || state == routeState)
        && (peer == null || peer.equals(route.neighbor().peer().address()));
  }
}
