package org.pathproof.policy.table;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;

/**
 * One table entry, unpacked.
 *
 * @param stale learned over an earlier connection to the router, and not yet confirmed
 */
public record Route(
    Prefix prefix,
    Neighbor neighbor,
    View view,
    int pathId,
    PathAttributes attributes,
    boolean stale) {
  /** The same path in another view, from among the routes of this prefix. */
  public @Nullable Route twinIn(View other, List<Route> routes) {
    for (Route route : routes) {
      if (route.view == other && route.neighbor == neighbor && route.pathId == pathId) {
        return route;
      }
    }
    return null;
  }
}
