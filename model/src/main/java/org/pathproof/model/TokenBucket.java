package org.pathproof.model;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * Allows so many events a second, and a burst at once. It starts full. Times are nanoseconds on any
 * one clock; if that is set back, no token is gained or lost.
 */
public final class TokenBucket {
  /** Tokens are counted in billionths, so that a nanosecond adds a whole number. */
  private static final long TOKEN = 1_000_000_000;

  private final int perSecond;
  private final long capacity;
  private long level;
  private long filledAt;

  public TokenBucket(int perSecond, int burst) {
    this.perSecond = perSecond;
    capacity = burst * TOKEN;
    level = capacity;
  }

  /** How long until there is a token; 0 if there is one. */
  public long delay(long now) {
    fill(now);
    return Math.max(0, TOKEN - level + perSecond - 1) / perSecond;
  }

  /** Takes a token, and owes it if there is none. */
  public void take(long now) {
    fill(now);
    level -= TOKEN;
  }

  /** Takes all of these tokens, or none. */
  public boolean tryTake(int count, Instant now) {
    fill(ChronoUnit.NANOS.between(Instant.EPOCH, now));
    if (level < count * TOKEN) {
      return false;
    }
    level -= count * TOKEN;
    return true;
  }

  private void fill(long now) {
    long passed = Math.max(0, now - filledAt);
    level = passed > (capacity - level) / perSecond ? capacity : level + passed * perSecond;
    filledAt = now;
  }
}
