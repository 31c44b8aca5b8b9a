package org.pathproof.rpki.sources;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.RpkiData;

/** One of the operator's alternative sources of real VRPs. */
interface VrpSource {
  /**
   * What it has now.
   *
   * @param data null if it has never had any, or that is too old; the same instance while unchanged
   * @param confirmedAt when the data was built, or else last known to be current
   * @param problem what is wrong, even if there is data
   */
  record Reading(@Nullable RpkiData data, @Nullable Instant confirmedAt, @Nullable String problem) {
    /** Until a source has been tried, nothing less preferred is used in its place. */
    boolean isUntried() {
      return data == null && problem == null;
    }
  }

  String name();

  /** Does no I/O. Called from one thread. */
  Reading read(Instant now);

  /** What the operator should know of a source that is well all the same. */
  default @Nullable String caveat() {
    return null;
  }
}
