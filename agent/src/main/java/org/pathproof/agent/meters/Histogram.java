package org.pathproof.agent.meters;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/** Counts durations in fixed buckets. Any thread may use it, and none waits for another. */
public final class Histogram {
  /** Each bucket's upper bound, in seconds. */
  public static final List<Double> BOUNDS =
      List.of(
          .0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1., 2.5, 5., 10., 30., 60.,
          1 / 0.);

  private final AtomicLongArray buckets = new AtomicLongArray(BOUNDS.size());
  private final AtomicLong sumMicros = new AtomicLong();

  public void observe(Duration duration) {
    long micros = duration.toNanos() / 1_000;
    int found = Collections.binarySearch(BOUNDS, micros / 1e6);
    buckets.incrementAndGet(found >= 0 ? found : -found - 1);
    sumMicros.addAndGet(micros);
  }

  public List<Long> counts() {
    return IntStream.range(0, buckets.length()).mapToObj(buckets::get).toList();
  }

  public double sumSeconds() {
    return sumMicros.get() / 1e6;
  }
}
