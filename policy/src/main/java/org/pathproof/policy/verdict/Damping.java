package org.pathproof.policy.verdict;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.pathproof.policy.settings.DampingSettings;

/** The recent failures of one path, and how long they put off its recovery. */
final class Damping {
  private static final long NOT_WORKING = Long.MIN_VALUE;

  private final DampingSettings settings;
  private final Deque<Long> failures = new ArrayDeque<>();
  private long workingSince = NOT_WORKING;

  Damping(DampingSettings settings) {
    this.settings = settings;
  }

  void turnedInvalid(long now) {
    failures.add(now);
  }

  void probeFailed() {
    workingSince = NOT_WORKING;
  }

  /** Notes a good probe, and returns the time from which the path may be valid again. */
  long probeSucceeded(long now) {
    if (workingSince == NOT_WORKING) {
      workingSince = now;
    }
    long window = settings.window().toMillis();
    failures.removeIf(time -> now - time > window);
    int excess = failures.size() - settings.after();
    return excess < 0
        ? now
        : workingSince + Math.min(window, settings.hold().toMillis() << Math.min(excess, 20));
  }

  int recentFailures() {
    return failures.size();
  }

  List<Long> failures() {
    return List.copyOf(failures);
  }
}
