package org.pathproof.prober;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;

/** The latest probe that failed on this host. One thread observes; any may ask. */
public final class LocalErrors {
  /** Longer than the pause before such a probe is tried again, so a lasting fault stays shown. */
  private static final long SHOWN_MILLIS = 60_000;

  private record Failure(ProbeTarget target, String detail, long at) {}

  private volatile @Nullable Failure latest;

  public void observe(ProbeTarget target, ProbeResult result, long now) {
    Failure before = latest;
    if (result.outcome() == ProbeResult.Outcome.LOCAL_ERROR) {
      latest = new Failure(target, result.detail(), now);
    } else if (before != null && before.target().equals(target)) {
      latest = null;
    }
  }

  public @Nullable String describe(long now) {
    Failure failure = latest;
    if (failure == null || now - failure.at() > SHOWN_MILLIS) {
      return null;
    }
    IpAddress validator = failure.target().validator();
    return "some paths cannot be probed from this host; the latest, "
        + (now - failure.at()) / 1000
        + " s ago, was to "
        + validator
        + " "
        + failure.target().egress()
        + ": "
        + failure.detail();
  }
}
