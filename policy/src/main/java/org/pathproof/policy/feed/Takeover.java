package org.pathproof.policy.feed;

import org.jspecify.annotations.Nullable;

/**
 * When a backup takes over from its primary. A router that reads both keeps a lost cache's records
 * until they expire, and its filter cannot see that the connection is down.
 */
public final class Takeover {
  private static final int FAILURES_TO_TAKE_OVER = 3;

  private int failures;
  private @Nullable String fault;

  /** Takes what was wrong when the primary was asked, or null. */
  public void primaryAsked(@Nullable String latestFault) {
    fault = latestFault;
    failures = fault == null ? 0 : Math.min(failures + 1, FAILURES_TO_TAKE_OVER);
  }

  /** Why this backup is in charge; null while the primary is. */
  public @Nullable String cause() {
    return failures == FAILURES_TO_TAKE_OVER ? fault : null;
  }
}
