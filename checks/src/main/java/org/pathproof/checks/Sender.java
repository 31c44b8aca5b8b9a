package org.pathproof.checks;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.NeighborSettings.Role;

/**
 * Who a route came from.
 *
 * @param localAs the receiving router's AS, or {@link #COLLECTOR}
 */
public record Sender(long asn, @Nullable Role role, long localAs) {
  /** The receiver only collects routes, so the sender is the vantage point. */
  public static final long COLLECTOR = 0;

  boolean isSame(Sender other) {
    return asn == other.asn && role == other.role;
  }

  /** It is the router itself, or another in its AS. */
  boolean isInternal() {
    return asn == localAs || asn == 0;
  }

  /** The origin of a route with an empty path. */
  long origin() {
    return isInternal() ? localAs : asn;
  }

  /** The index of the first hop beyond the vantage point. */
  int firstForeignHop(int[] hops) {
    return localAs == COLLECTOR && hops.length > 0 && hops[0] == (int) asn ? 1 : 0;
  }

  /** A provider passes on everything, however small it looks from here. */
  boolean mayBeProvider() {
    return role == null || role == Role.PROVIDER;
  }
}
