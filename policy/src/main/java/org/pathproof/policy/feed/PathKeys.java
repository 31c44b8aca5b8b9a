package org.pathproof.policy.feed;

import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;

/**
 * The AS field of a path feed's records: 29 bits of neighbour id, then 3 bits of signal. Routers'
 * configurations contain these numbers, so they never change.
 */
public final class PathKeys {
  public static final int MAX_NEIGHBOR_ID = (1 << 29) - 1;

  /** The key of the records for 0.0.0.0/0 and ::/0 that say that the agent is alive. */
  public static final long ALIVE = 1;

  /** The key of the same records by which a backup has the filter read its feed. */
  public static final long TAKEOVER = 2;

  /** What a record says of the paths from one neighbour to one prefix. */
  public enum Signal {
    NOT_REQUESTED(0),
    PENDING(1),
    VALID(2),
    INVALID(3),
    /** Valid, and chosen for its latency. */
    PREFERRED(4);

    private final int code;

    Signal(int code) {
      this.code = code;
    }
  }

  private PathKeys() {}

  /** The records for 0.0.0.0/0 and ::/0 with this key. */
  static List<Vrp> everywhere(long key) {
    return Arrays.stream(Family.values())
        .map(family -> Vrp.exact(new Prefix(family, 0, 0, 0), key))
        .toList();
  }

  /** From 1 to {@link #MAX_NEIGHBOR_ID}, and a function of the address alone. */
  public static int neighborId(IpAddress neighbor) {
    CRC32 crc = new CRC32();
    crc.update(neighbor.toBytes());
    return (int) (crc.getValue() % MAX_NEIGHBOR_ID) + 1;
  }

  public static long key(int neighborId, Signal signal) {
    return (long) neighborId << 3 | signal.code;
  }
}
