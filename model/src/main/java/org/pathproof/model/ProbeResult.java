package org.pathproof.model;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How one probe ended, after all its attempts.
 *
 * @param detail what happened, as a printable phrase for the operator
 * @param roundTrip one network round trip, if the validator was reached
 */
public record ProbeResult(Outcome outcome, String detail, @Nullable Duration roundTrip) {
  /** What a probe says about its path. */
  public enum Outcome {
    /** The validator answered. */
    REACHED,
    /** No answer came, or a refusal. Bad luck can cause this. */
    UNREACHABLE,
    /** Something answered, but could not prove that it is the validator. */
    WRONG_IDENTITY,
    /** The probe could not be sent or heard properly here. Says nothing about the path. */
    LOCAL_ERROR
  }

  public static ProbeResult reached(String detail, Duration roundTrip) {
    return new ProbeResult(Outcome.REACHED, detail, roundTrip);
  }

  public static ProbeResult unreachable(String detail) {
    return new ProbeResult(Outcome.UNREACHABLE, detail, null);
  }

  public static ProbeResult wrongIdentity(String detail) {
    return new ProbeResult(Outcome.WRONG_IDENTITY, detail, null);
  }

  public static ProbeResult localError(String detail) {
    return new ProbeResult(Outcome.LOCAL_ERROR, detail, null);
  }
}
