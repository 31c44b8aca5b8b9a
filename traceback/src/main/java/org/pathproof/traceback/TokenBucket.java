package org.pathproof.traceback;

import java.time.Duration;
import java.time.Instant;

/** Allows so many events a second, and a second's worth at once. */
final class TokenBucket {
  private final int rate;
  private double tokens;
  private Instant filledAt = Instant.EPOCH;

  TokenBucket(int rate) {
    this.rate = rate;
  }

  boolean take(int count, Instant now) {
    Duration passed = Duration.between(filledAt, now);
    if (!passed.isNegative()) {
      tokens =
          passed.toSeconds() > 0 ? rate : Math.min(rate, tokens + passed.toNanos() / 1e9 * rate);
    }
    filledAt = now;
    if (tokens < count) {
      return false;
    }
    tokens -= count;
    return true;
  }
}
