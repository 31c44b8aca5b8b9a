package org.pathproof.model;

import java.util.Locale;

/** Whether the neighbour's agent vouches for a path, and why if it does not. */
public record Attestation(Status status, String detail) {
  /** {@code PARTIAL}: the neighbour vouches for it, but some AS before it did not. */
  public enum Status {
    ATTESTED,
    PARTIAL,
    UNATTESTED,
    FORGED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static final Attestation NOT_OFFERED =
      new Attestation(Status.UNATTESTED, "the neighbour does not take part");
}
