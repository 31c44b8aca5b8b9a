package org.pathproof.rpki.sources;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * Holds back an update that has lost most of the records, which is more often a fault than news.
 */
final class ShrinkGuard {
  private static final int SMALLEST_GUARDED = 1_000;
  private static final Duration PATIENCE = Duration.ofHours(1);

  private @Nullable Instant shrunkSince;

  /** Returns why the update is held back; null if it is to be used. */
  @Nullable String objection(int sizeInUse, int sizeOffered, Instant now) {
    if (sizeInUse < SMALLEST_GUARDED || 2L * sizeOffered >= sizeInUse) {
      shrunkSince = null;
      return null;
    }
    shrunkSince = shrunkSince == null ? now : shrunkSince;
    Instant until = shrunkSince.plus(PATIENCE);
    return now.isBefore(until)
        ? "it fell from "
            + sizeInUse
            + " to "
            + sizeOffered
            + " VRPs, which is believed only if it lasts until "
            + until.truncatedTo(ChronoUnit.SECONDS)
        : null;
  }
}
