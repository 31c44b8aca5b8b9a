package org.pathproof.policy.verdict;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.ProbeResult;

/** The latest probes through one neighbour: at most 100, within five minutes of the newest. */
public final class RecentProbes {
  private static final int MOST = 100;
  private static final long WINDOW_MILLIS = Duration.ofMinutes(5).toMillis();

  /** The round trips are null if all failed. */
  public record Summary(
      int count, int failed, @Nullable Duration median, @Nullable Duration p95, long lastAt) {}

  private final Deque<FinishedProbe> probes = new ArrayDeque<>(1);
  private long lastTick;
  private @Nullable Summary summary;

  RecentProbes() {}

  void add(FinishedProbe probe, long tick) {
    if (tick == lastTick || probe.result().outcome() == ProbeResult.Outcome.LOCAL_ERROR) {
      return;
    }
    lastTick = tick;
    summary = null;
    probes.add(probe);
    while (probes.size() > MOST || probes.getFirst().at() < probe.at() - WINDOW_MILLIS) {
      probes.removeFirst();
    }
  }

  @Nullable Summary summary() {
    if (summary == null && !probes.isEmpty()) {
      List<Duration> trips =
          probes.stream()
              .map(probe -> probe.result().roundTrip())
              .filter(Objects::nonNull)
              .sorted()
              .toList();
      summary =
          new Summary(
              probes.size(),
              probes.size() - trips.size(),
              percentile(trips, 50),
              percentile(trips, 95),
              probes.getLast().at());
    }
    return summary;
  }

  private static @Nullable Duration percentile(List<Duration> sorted, int percent) {
    return sorted.isEmpty() ? null : sorted.get((sorted.size() * percent - 1) / 100);
  }
}
