package org.pathproof.checks.learning;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How the model learns and forgets.
 *
 * @param period how long, from the first route, everything is believed
 * @param trustAfter how long a new fact from a route without an alert must last
 * @param acceptAfter how long a route with an alert must last to become normal; null for never
 * @param transferAfter how long an owner may be silent and keep its prefix
 * @param forgetAfter how long a link or sequence may go unseen
 */
public record LearningSettings(
    Duration period,
    Duration trustAfter,
    @Nullable Duration acceptAfter,
    Duration transferAfter,
    Duration forgetAfter) {
  public static final LearningSettings DEFAULTS =
      new LearningSettings(
          Duration.ofHours(1),
          Duration.ofDays(1),
          Duration.ofDays(30),
          Duration.ofDays(7),
          Duration.ofDays(30));

  public LearningSettings withPeriod(Duration other) {
    return new LearningSettings(other, trustAfter, acceptAfter, transferAfter, forgetAfter);
  }

  /** The time between two passes over the table, which is the grain of all ageing. */
  public int roundSeconds() {
    long shortest =
        Math.min(
            trustAfter.toSeconds(), Math.min(transferAfter.toSeconds(), forgetAfter.toSeconds()));
    return (int) Math.max(1, Math.min(Duration.ofHours(1).toSeconds(), shortest / 8));
  }
}
