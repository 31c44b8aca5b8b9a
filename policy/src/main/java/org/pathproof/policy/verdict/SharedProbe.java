package org.pathproof.policy.verdict;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;

/** The probing of one validator through one egress, on behalf of all paths that have both. */
final class SharedProbe {
  final long id;
  final ProbeTarget target;
  final List<CheckedPath> paths = new ArrayList<>(1);

  /** The tick at which the latest probe was started. */
  long startedTick;

  /** Null unless a probe is running. */
  @Nullable Runnable cancel;

  /** Another probe is wanted as soon as none is running. */
  boolean wanted;

  long dueAt;

  /** Among the {@link ProbeTimers}. */
  int place = ProbeTimers.NOT_WAITING;

  /** Since when probes have been ending the way that the last one did. */
  long streakSince;

  ProbeResult.@Nullable Outcome streak;

  SharedProbe(long id, ProbeTarget target) {
    this.id = id;
    this.target = target;
  }

  boolean isRunning() {
    return cancel != null;
  }
}
