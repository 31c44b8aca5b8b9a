package org.pathproof.prober;

import java.util.concurrent.TimeUnit;

/** A token bucket, kept as the time at which it is next full. Times are in nanoseconds. */
final class Pacer {
  private final long interval;
  private final long allowance;
  private long fullAt;

  Pacer(int perSecond, int burst, long now) {
    interval = (TimeUnit.SECONDS.toNanos(1) + perSecond - 1) / perSecond;
    allowance = (burst - 1) * interval;
    fullAt = now;
  }

  /** How long until there is a token; 0 if there is one. */
  long delay(long now) {
    return Math.max(0, fullAt - allowance - now);
  }

  void take(long now) {
    fullAt = (fullAt - now > 0 ? fullAt : now) + interval;
  }
}
