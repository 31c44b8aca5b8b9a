package org.pathproof.model;

import org.jspecify.annotations.Nullable;

/** A validation server, and the egress through which to reach it. */
public record ProbeTarget(Egress egress, IpAddress validator) {
  // The generated ones are slow until they are fully compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof ProbeTarget that
            && validator.equals(that.validator)
            && egress.equals(that.egress));
  }

  @Override
  public int hashCode() {
    return 8191 * egress.hashCode() + validator.hashCode();
  }
}
