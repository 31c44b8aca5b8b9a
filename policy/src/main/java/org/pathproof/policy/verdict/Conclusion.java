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
public record Conclusion(
    CheckRequest request, boolean works, long since, Evidence evidence, List<Long> flaps) {

  /** Null if the probes leave the path pending. */
  static @Nullable Conclusion of(CheckedPath path) {
    State state = Judge.state(path);
    if (state == State.PENDING) {
      return null;
    }
    boolean works = state == State.VALID;
    Standing standing = path.standing();
    ProbeResult result =
        works || path.failures == 0
            ? new ProbeResult(
                ProbeResult.Outcome.REACHED,
                "answered before the agent's restart",
                standing.roundTrip())
            : requireNonNull(path.lastFailure);
    return new Conclusion(
        path.request,
        works,
        path.stateSince,
        new Evidence(standing.probedAt(), result),
        path.damping == null ? List.of() : path.damping.failures());
  }
}
