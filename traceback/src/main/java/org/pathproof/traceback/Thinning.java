package org.pathproof.traceback;

import java.time.Instant;

/**
 * Lowers the sampling probability while there are more samples than may be sent. Merely to drop the
 * excess would leave the stated probability too high, and make this AS look silent.
 */
final class Thinning {
  private final int samplesASecond;
  private long second;
  private int count;
  private int countBefore;

  Thinning(int samplesASecond) {
    this.samplesASecond = samplesASecond;
  }

  /** Counts a sample, and returns n where 1 in n is to be kept. */
  int next(Instant now) {
    if (now.getEpochSecond() != second) {
      countBefore = now.getEpochSecond() == second + 1 ? count : 0;
      second = now.getEpochSecond();
      count = 0;
    }
    count++;
    return (Math.max(count, countBefore) + samplesASecond - 1) / samplesASecond;
  }
}
