package org.pathproof.policy.table;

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
  /** Whether both are of one session and path id, in whichever views. */
  public boolean isSamePath(Route other) {
    return neighbor == other.neighbor && pathId == other.pathId;
  }
}
