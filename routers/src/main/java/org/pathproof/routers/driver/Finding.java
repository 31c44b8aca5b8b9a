package org.pathproof.routers.driver;

import org.jspecify.annotations.Nullable;

/**
 * The result of one check.
 *
 * @param router null if it is about the agent or its host
 */
public record Finding(
    Level level, String check, @Nullable String router, String detail, @Nullable String remedy) {
  /** How much it matters. */
  public enum Level {
    OK,
    /** Worth knowing, and quite possibly intended. */
    NOTE,
    /** Part of the work is not done, or could not be checked. */
    WARNING,
    /** The agent cannot work as it is configured, or could do harm. */
    FAILURE
  }
}
