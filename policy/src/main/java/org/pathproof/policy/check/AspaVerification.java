package org.pathproof.policy.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.pathproof.model.AsPath;
import org.pathproof.model.Aspa;
import org.pathproof.policy.NeighborSettings.Role;
import org.pathproof.policy.check.AspaResult.Outcome;

/**
 * AS_PATH verification, by draft-ietf-sidrops-aspa-verification. A path may climb from its origin
 * through providers, and if it comes from our own provider, then descend to us. It is invalid if
 * the longest possible ramps cannot span it, and valid if the attested ones do.
 */
public final class AspaVerification {
  private static final AspaResult VALID = new AspaResult(Outcome.VALID, "");

  private AspaVerification() {}

  public static AspaResult verify(AsPath path, long neighborAs, Role role, Map<Long, Aspa> aspas) {
    List<Long> hops = new ArrayList<>();
    for (AsPath.Segment segment : path.segments()) {
      if (segment.type() == AsPath.SET) {
        return new AspaResult(Outcome.INVALID, "the path has an AS_SET");
      }
      for (Long asn : segment.type() == AsPath.SEQUENCE ? segment.asns() : List.<Long>of()) {
        if (hops.isEmpty() || !hops.get(hops.size() - 1).equals(asn)) {
          hops.add(asn);
        }
      }
    }
    boolean startsWithNeighbor = !hops.isEmpty() && hops.get(0) == neighborAs;
    if (hops.isEmpty() || (role != Role.ROUTE_SERVER && !startsWithNeighbor)) {
      return new AspaResult(Outcome.INVALID, "the path does not start with the neighbour's AS");
    }
    // A route server that is not transparent adds its AS, but is nobody's provider.
    List<Long> down =
        role == Role.ROUTE_SERVER && startsWithNeighbor && hops.size() > 1
            ? hops.subList(1, hops.size())
            : hops;
    List<Long> up = new ArrayList<>(down);
    Collections.reverse(up);
    boolean descends = role == Role.PROVIDER;
    int longestUp = ramp(up, aspas, true);
    if (longestUp + (descends ? ramp(down, aspas, true) : 0) < up.size()) {
      return new AspaResult(
          Outcome.INVALID,
          "AS"
              + up.get(longestUp)
              + " is not a provider of AS"
              + up.get(longestUp - 1)
              + (descends ? ", and the path climbs again after that" : ""),
          up.get(longestUp));
    }
    int attestedUp = ramp(up, aspas, false);
    return attestedUp + (descends ? ramp(down, aspas, false) : 0) >= up.size()
        ? VALID
        : new AspaResult(Outcome.UNKNOWN, "not every AS on the path has an ASPA");
  }

  /** The number of ASes, from the first, of which each is a customer of the next. */
  private static int ramp(List<Long> hops, Map<Long, Aspa> aspas, boolean withoutAspaCounts) {
    int length = 1;
    while (length < hops.size()) {
      Aspa aspa = aspas.get(hops.get(length - 1));
      if (aspa == null ? !withoutAspaCounts : !aspa.hasProvider(hops.get(length))) {
        break;
      }
      length++;
    }
    return length;
  }
}
