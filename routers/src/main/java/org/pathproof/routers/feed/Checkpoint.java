package org.pathproof.routers.feed;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.rtr.RtrPosition;

/**
 * How far a router had been brought.
 *
 * @param position null if it was served no feed
 * @param vrpDigest of the real VRPs that it had acted on; {@link #UNKNOWN} if that is in doubt
 * @param unrefreshed the neighbours whose refresh was still to be run
 */
public record Checkpoint(
    @Nullable RtrPosition position, long vrpDigest, List<IpAddress> unrefreshed) {
  public static final long UNKNOWN = -1;

  /** For a router that is never refreshed. */
  public static Checkpoint at(@Nullable RtrPosition position) {
    return new Checkpoint(position, UNKNOWN, List.of());
  }
}
