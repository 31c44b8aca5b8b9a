package org.pathproof.policy.verdict;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.State;

/** What the verdict machine needs done, and what it has to say. */
public interface VerdictListener {
  /**
   * Start a probe. Its result must come back exactly once, and not from within this call.
   *
   * @return what to run if the result is no longer needed; it may then be a local error
   */
  Runnable probe(ProbeTarget target);

  void verdictChanged(PathReport path, State before);

  /** Probes have given a path its first verdict, this long after it was announced. */
  default void firstVerdict(long afterMillis) {}

  /** The mass-failure guard has tripped, or (with null) cleared. */
  void guardChanged(@Nullable String alarm);
}
