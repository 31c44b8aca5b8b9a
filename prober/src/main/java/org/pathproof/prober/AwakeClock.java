package org.pathproof.prober;

import java.util.concurrent.TimeUnit;

/**
 * Time during which the prober was running. It is read often while probes are in flight, so a long
 * gap between readings is a stall, and does not use up a probe's waiting time.
 */
final class AwakeClock {
  /** Read the clock at least this often. */
  static final long READ_INTERVAL = TimeUnit.MILLISECONDS.toNanos(10);

  private static final long LONGEST_STEP = 5 * READ_INTERVAL;

  private long lastReading = System.nanoTime();
  private long awake;
  private long stalled;

  long now() {
    long reading = System.nanoTime();
    long gap = reading - lastReading;
    lastReading = reading;
    awake += Math.min(gap, LONGEST_STEP);
    stalled += Math.max(0, gap - LONGEST_STEP);
    return awake;
  }

  /** All the time left out so far. */
  long stalled() {
    now();
    return stalled;
  }
}
