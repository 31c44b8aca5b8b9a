package org.pathproof.policy.verdict;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.State;

/**
 * What the probes had shown of one path, in a form that outlasts the process.
 *
 * @param works otherwise the path was invalid
 * @param evidence the probe that bears it out
 * @param flaps when it lately turned invalid, for damping
 */
public record SavedVerdict(
    CheckRequest request, boolean works, long since, FinishedProbe evidence, List<Long> flaps) {

  /** Null if the probes leave the path pending. */
  static @Nullable SavedVerdict of(CheckedPath path, String whenAnswered) {
    State state = VerdictMachine.state(path);
    if (state == State.PENDING) {
      return null;
    }
    boolean works = state == State.VALID;
    PathStatus status = path.status();
    ProbeResult result =
        works || path.failures == 0
            ? new ProbeResult(ProbeResult.Outcome.REACHED, whenAnswered, status.roundTrip())
            : requireNonNull(path.lastFailure);
    return new SavedVerdict(
        path.request,
        works,
        path.stateSince,
        new FinishedProbe(status.probedAt(), result),
        path.damping == null ? List.of() : path.damping.failures());
  }
}
