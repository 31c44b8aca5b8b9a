package org.pathproof.checks;

import java.util.Map;
import org.pathproof.checks.AspaResult.Outcome;
import org.pathproof.model.AsPath;
import org.pathproof.model.Aspa;
import org.pathproof.model.NeighborSettings.Role;

/**
 * AS_PATH verification, by draft-ietf-sidrops-aspa-verification. A path may climb from its origin
 * through providers, and if it comes from our own provider, then descend to us. It is invalid if
 * the longest possible ramps cannot span it, and valid if the attested ones do.
 */
public final class AspaVerification {
  private static final AspaResult VALID = new AspaResult(Outcome.VALID, "");

  private static final AspaResult UNKNOWN =
      new AspaResult(Outcome.UNKNOWN, "not every AS on the path has an ASPA");
  private static final AspaResult HAS_SET =
      new AspaResult(Outcome.INVALID, "the path has an AS_SET");
  private static final AspaResult WRONG_START =
      new AspaResult(Outcome.INVALID, "the path does not start with the neighbour's AS");

  private AspaVerification() {}

  public static AspaResult verify(AsPath path, long neighborAs, Role role, Map<Long, Aspa> aspas) {
    if (path.hasSet()) {
      return HAS_SET;
    }
    int[] hops = path.hops();
    boolean startsWithNeighbor = hops.length > 0 && hops[0] == (int) neighborAs;
    if (hops.length == 0 || (role != Role.ROUTE_SERVER && !startsWithNeighbor)) {
      return WRONG_START;
    }
    // A route server that is not transparent adds its AS, but is nobody's provider.
    int first = role == Role.ROUTE_SERVER && startsWithNeighbor && hops.length > 1 ? 1 : 0;
    int last = hops.length - 1;
    int length = hops.length - first;
    boolean descends = role == Role.PROVIDER;

    int longestUp = ramp(hops, last, first, aspas, true);
    if (longestUp + (descends ? ramp(hops, first, last, aspas, true) : 0) < length) {
      long suspect = Integer.toUnsignedLong(hops[last - longestUp]);
      return new AspaResult(
          Outcome.INVALID,
          "AS"
              + suspect
              + " is not a provider of AS"
              + Integer.toUnsignedString(hops[last - longestUp + 1])
              + (descends ? ", and the path climbs again after that" : ""),
          suspect);
    }
    int attestedUp = ramp(hops, last, first, aspas, false);
    return attestedUp + (descends ? ramp(hops, first, last, aspas, false) : 0) >= length
        ? VALID
        : UNKNOWN;
  }

  /**
   * The number of ASes, going from one end to the other, of which each is a customer of the next.
   */
  private static int ramp(
      int[] hops, int from, int to, Map<Long, Aspa> aspas, boolean withoutAspaCounts) {
    int step = Integer.signum(to - from);
    int at = from;
    for (; at != to; at += step) {
      Aspa aspa = aspas.get(Integer.toUnsignedLong(hops[at]));
      if (aspa == null
          ? !withoutAspaCounts
          : !aspa.hasProvider(Integer.toUnsignedLong(hops[at + step]))) {
        break;
      }
    }
    return Math.abs(at - from) + 1;
  }
}
