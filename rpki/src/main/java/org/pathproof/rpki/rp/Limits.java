package org.pathproof.rpki.rp;

import java.time.Duration;
import org.pathproof.rpki.object.BadObjectException;

/** What repositories may cost. docs/rpv.md lists these. */
final class Limits {
  static final int CHAIN_DEPTH = 32;
  static final int CAS_PER_ANCHOR = 500_000;
  static final int REPOSITORY_OBJECTS = 2_000_000;

  /** Also bounds one download, after decompression. */
  static final long REPOSITORY_BYTES = 4L << 30;

  static final int DELTAS = 500;
  static final int REDIRECTS = 5;
  static final int PROBLEMS = 200;
  static final int PROBLEM_CHARS = 600;
  static final Duration SILENCE = Duration.ofSeconds(30);
  static final Duration TRANSFER = Duration.ofMinutes(15);

  /** After this long, a run fetches no further repository and goes on from the cache. */
  static final Duration FETCHING = Duration.ofHours(1);

  static final Duration KEEP_UNUSED = Duration.ofDays(7);

  private Limits() {}

  static void checkRepository(long objects, long bytes) throws BadObjectException {
    if (objects > REPOSITORY_OBJECTS || bytes > REPOSITORY_BYTES) {
      throw new BadObjectException(
          "the repository exceeds the limit of "
              + REPOSITORY_OBJECTS
              + " objects or "
              + REPOSITORY_BYTES
              + " bytes");
    }
  }
}
