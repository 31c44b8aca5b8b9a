package org.pathproof.bgp;

import java.util.Set;
import java.util.function.UnaryOperator;
import org.pathproof.model.Family;
import org.pathproof.model.PathAttributes;

/**
 * How one sender encodes its UPDATEs.
 *
 * @param correction mends what the sender is known to get wrong. Its results are cached, so it must
 *     be a pure function.
 */
public record UpdateFormat(
    boolean fourByteAs,
    NlriReader ipv4,
    NlriReader ipv6,
    UnaryOperator<PathAttributes> correction) {
  /** The format that two OPENs have agreed on. */
  public static UpdateFormat of(boolean fourByteAs, Set<Family> withPathIds) {
    return new UpdateFormat(
        fourByteAs,
        NlriReader.fixed(Family.IPV4, withPathIds.contains(Family.IPV4)),
        NlriReader.fixed(Family.IPV6, withPathIds.contains(Family.IPV6)),
        UnaryOperator.identity());
  }

  NlriReader reader(Family family) {
    return family == Family.IPV4 ? ipv4 : ipv6;
  }
}
