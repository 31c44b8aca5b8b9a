package org.pathproof.traceback.wire;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.pathproof.model.IpAddress;

/**
 * What one router says of one packet that it forwarded.
 *
 * @param previousAs the AS that handed it the packet; 0 for none, or not known
 * @param oneIn the inverse of the probability with which the packet was chosen
 * @param path the router's own AS and then its route's, without prepends
 * @param prefixLength that of the route
 * @param relayAs the one AS that may relay the message; 0 for none
 */
public record Trace(
    long previousAs,
    Instant time,
    long oneIn,
    String routerId,
    IpAddress source,
    IpAddress destination,
    List<Long> path,
    int prefixLength,
    long relayAs) {
  public static final int LONGEST_PATH = 32;
  public static final int LONGEST_ROUTER_ID = 64;
  public static final long MOST_ONE_IN = 0xffff_ffffL;

  /** How far the timestamp may lie from the receiver's clock, either way. */
  public static final Duration FRESHNESS = Duration.ofSeconds(60);

  public Trace {
    path = List.copyOf(path);
  }

  /** Whether a message can carry this path: no loop, no AS 0, and not too long. */
  public static boolean canCarry(List<Long> path) {
    return !path.isEmpty()
        && path.size() <= LONGEST_PATH
        && !path.contains(0L)
        && Set.copyOf(path).size() == path.size();
  }

  public long sender() {
    return path.get(0);
  }

  public long origin() {
    return path.get(path.size() - 1);
  }

  public boolean isFresh(Instant now) {
    return Duration.between(time, now).abs().compareTo(FRESHNESS) <= 0;
  }
}
