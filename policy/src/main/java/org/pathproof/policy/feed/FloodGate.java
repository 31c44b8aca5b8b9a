package org.pathproof.policy.feed;

import org.pathproof.model.Trait;

/**
 * Keeps bulk changes to the feed from a router with {@link Trait#OVERFLOWS_ON_LARGE_DELTA} while it
 * is taking in a large table.
 *
 * <p>A busy one reads only a few dozen RTR changes a second. When more queue up, it runs its policy
 * on the whole table again, which keeps it busy: fed all along, it takes several times as long to
 * converge. So during a flood only a trickle passes, and once that is used up the rest is gathered
 * until the flood is over.
 */
final class FloodGate {
  private static final int LARGE_TABLE = 100_000;
  private static final int FLOOD_ROUTES_PER_SECOND = 2_000;
  private static final long AFTERMATH_MILLIS = 4_000;
  private static final long LONGEST_WAIT_MILLIS = 180_000;
  private static final int TRICKLE_PER_SECOND = 20;
  private static final int TRICKLE_BURST = 100;
  private static final long OPEN = Long.MAX_VALUE;

  private long windowStart;
  private long changesSeen;
  private long routesInWindow;
  private long floodUntil;
  private int allowance = TRICKLE_BURST;
  private long shutAt = OPEN;

  /** Takes the number of changes to the table so far, and its size. */
  void observe(long changes, int tableSize, long now) {
    long changedRoutes = changes - changesSeen;
    changesSeen = changes;
    if (now - windowStart >= 1_000) {
      windowStart = now;
      routesInWindow = 0;
      allowance = Math.min(TRICKLE_BURST, allowance + TRICKLE_PER_SECOND);
    }
    routesInWindow += changedRoutes;
    if (changedRoutes > 0
        && routesInWindow >= FLOOD_ROUTES_PER_SECOND
        && tableSize >= LARGE_TABLE) {
      floodUntil = now + AFTERMATH_MILLIS;
    }
  }

  /** Whether a change of this many records may go to the router now. */
  boolean admits(int records, long now) {
    if (now >= floodUntil || now - shutAt >= LONGEST_WAIT_MILLIS) {
      shutAt = OPEN;
    } else if (records <= allowance) {
      allowance -= records;
      shutAt = OPEN;
    } else {
      shutAt = Math.min(shutAt, now);
    }
    return shutAt == OPEN;
  }
}
