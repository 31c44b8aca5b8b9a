package org.pathproof.checks;

import java.util.Locale;

/** The result of ASPA path verification, and for anything but valid, why. */
public record AspaResult(Outcome outcome, String detail, long suspect) {
  /** For a result that blames no AS for passing the route on. */
  public AspaResult(Outcome outcome, String detail) {
    this(outcome, detail, 0);
  }

  /** {@code UNCHECKED} is ours: the neighbour's role is not known, or the check is off. */
  public enum Outcome {
    VALID,
    INVALID,
    UNKNOWN,
    UNCHECKED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }
}
