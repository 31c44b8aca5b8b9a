package org.pathproof.traceback.wire;

import org.pathproof.model.Family;

/** The ICMP and ICMPv6 types that carry traceback, from RFC 4727's experimental ones. */
public record IcmpTypes(int ipv4, int ipv6) {
  /** The first of the two types of each family. */
  public static final IcmpTypes DEFAULT = new IcmpTypes(253, 200);

  public int of(Family family) {
    return family == Family.IPV4 ? ipv4 : ipv6;
  }

  /** The IP protocol number. */
  static int protocol(Family family) {
    return family == Family.IPV4 ? 1 : 58;
  }
}
