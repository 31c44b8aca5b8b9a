package org.pathproof.bmp;

import java.util.HashSet;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.pathproof.model.AsPath;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Trait;

/**
 * Takes off the AS numbers that a router with {@link Trait#BMP_ENCODES_AS_EXPORT} puts in front of
 * a reported path. It adds what it would add when sending to the route's neighbour:
 *
 * <ul>
 *   <li>eBGP: the AS of its OPEN, then its real AS if {@code local-as} is set without {@code
 *       replace-as}; but nothing for a route-server client or with {@code attribute-unchanged};
 *   <li>a confederation peer: its member AS, in a confederation sequence;
 *   <li>iBGP, and its own routes: nothing.
 * </ul>
 *
 * @param sessionAsns the AS of the router's OPEN; for Loc-RIB, those of all its sessions
 * @param locRib the route's neighbour is not named, and may be internal
 */
record PrependedAs(Set<Long> sessionAsns, long routerAs, boolean locRib)
    implements UnaryOperator<PathAttributes> {
  static UnaryOperator<PathAttributes> forNeighbor(long peerAs, long sessionAs, long routerAs) {
    // It reports its own routes as coming from a peer in AS 0.
    return peerAs == sessionAs || peerAs == 0
        ? UnaryOperator.identity()
        : new PrependedAs(Set.of(sessionAs), peerAs == routerAs ? sessionAs : routerAs, false);
  }

  static UnaryOperator<PathAttributes> forLocRib(Set<Long> sessionAsns, long routerAs) {
    Set<Long> all = new HashSet<>(sessionAsns);
    all.add(routerAs);
    return new PrependedAs(Set.copyOf(all), routerAs, true);
  }

  @Override
  public PathAttributes apply(PathAttributes attributes) {
    AsPath path = attributes.asPath();
    for (long sessionAs : sessionAsns) {
      if (path.startsWith(sessionAs) && !(locRib && cameOverIbgp(attributes))) {
        AsPath rest = path.withoutFirst();
        return attributes.withAsPath(
            sessionAs != routerAs && rest.startsWith(routerAs) ? rest.withoutFirst() : rest);
      }
    }
    return attributes;
  }

  /** It writes LOCAL_PREF only for iBGP and confederation peers. */
  private static boolean cameOverIbgp(PathAttributes attributes) {
    return attributes.localPref() != PathAttributes.ABSENT
        && attributes.asPath().segments().get(0).type() == AsPath.SEQUENCE;
  }
}
