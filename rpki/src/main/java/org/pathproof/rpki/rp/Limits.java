package org.pathproof.rpki.rp;

import java.io.IOException;
import java.time.Duration;
import org.pathproof.rpki.object.BadObjectException;

/**
 * What repositories may cost. docs/reference/rpv.md lists these.
 *
 * @param repositoryBytes also bounds one download after decompression, and a series of deltas
 * @param transfer for one file with its redirects, or one run of rsync
 * @param fetching after this long, a run starts no further transfer and goes on from the cache
 */
record Limits(
    int casPerAnchor,
    long repositoryObjects,
    long repositoryBytes,
    Duration silence,
    Duration transfer,
    Duration fetching) {
  static final Limits DEFAULT =
      new Limits(
          500_000,
          2_000_000,
          4L << 30,
          Duration.ofSeconds(30),
          Duration.ofMinutes(15),
          Duration.ofHours(1));

  static final int CHAIN_DEPTH = 32;
  static final int DELTAS = 500;
  static final int REDIRECTS = 5;
  static final int PROBLEMS = 200;
  static final int PROBLEM_CHARS = 600;
  static final Duration KEEP_UNUSED = Duration.ofDays(7);

  void checkRepository(long objects, long bytes) throws BadObjectException {
    if (objects > repositoryObjects || bytes > repositoryBytes) {
      throw new BadObjectException(
          "the repository exceeds the limit of "
              + repositoryObjects
              + " objects or "
              + repositoryBytes
              + " bytes");
    }
  }

  /** For a run that began at this {@link System#nanoTime}. */
  void checkFetching(long began) throws IOException {
    if (System.nanoTime() - began > fetching.toNanos()) {
      throw new IOException(
          "this run has fetched for its limit of " + fetching.toMinutes() + " minutes");
    }
  }

  IOException transferTooLong() {
    return new IOException(
        "the transfer exceeds the limit of " + transfer.toMinutes() + " minutes");
  }
}
