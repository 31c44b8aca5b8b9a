package org.pathproof.agent.meters;

import java.time.Duration;
import java.util.Arrays;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;

/** Counts durations in fixed buckets. Any thread may use it, and none waits for another. */
public final class Histogram {
  private static final long[] BOUND_MICROS = {
    500,
    1_000,
    2_500,
    5_000,
    10_000,
    25_000,
    50_000,
    100_000,
    250_000,
    500_000,
    1_000_000,
    2_500_000,
    5_000_000,
    10_000_000,
    30_000_000,
    60_000_000
  };

  private final AtomicLongArray buckets = new AtomicLongArray(BOUND_MICROS.length + 1);
  private final AtomicLong sumMicros = new AtomicLong();

  public void observe(Duration duration) {
    long micros = duration.toNanos() / 1_000;
    int found = Arrays.binarySearch(BOUND_MICROS, micros);
    buckets.incrementAndGet(found >= 0 ? found : -found - 1);
    sumMicros.addAndGet(micros);
  }

  /** For each upper bound in seconds, the last of which is infinite: how many were no longer. */
  public NavigableMap<Double, Long> cumulative() {
    NavigableMap<Double, Long> counts = new TreeMap<>();
    long count = 0;
    for (int i = 0; i < buckets.length(); i++) {
      count += buckets.get(i);
      counts.put(i < BOUND_MICROS.length ? BOUND_MICROS[i] / 1e6 : Double.POSITIVE_INFINITY, count);
    }
    return counts;
  }

  public double sumSeconds() {
    return sumMicros.get() / 1e6;
  }
}
