package org.pathproof.policy.verdict;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Probes a set of prefixes afresh, and counts those that work on some path or fail on all. */
final class ProbeRound {
  final int size;
  int working;
  int failing;
  private final Set<CheckedPrefix> waiting;
  private final long startedTick;

  ProbeRound(List<CheckedPrefix> prefixes, ProbeSchedule schedule) {
    size = prefixes.size();
    waiting = new HashSet<>(prefixes);
    startedTick = schedule.tick();
    prefixes.forEach(prefix -> prefix.paths.forEach(path -> schedule.endSoon(path.probe)));
  }

  /** A prefix that is gone, or met only local errors, counts neither way. */
  void observe(CheckedPrefix prefix) {
    if (!waiting.contains(prefix)) {
      return;
    }
    if (prefix.pathReachedAfter(startedTick) != null) {
      waiting.remove(prefix);
      working++;
    } else if (prefix.paths.stream().allMatch(path -> path.answeredTick > startedTick)) {
      waiting.remove(prefix);
      failing += prefix.paths.stream().anyMatch(path -> !path.cannotProbe()) ? 1 : 0;
    }
  }

  int waiting() {
    return waiting.size();
  }
}
