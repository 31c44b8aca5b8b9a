package org.pathproof.policy.verdict;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;

/**
 * The large communities that name a validator: {@code 4294967295:any:address} for IPv4, and {@code
 * 4294967294:bytes0-3:bytes4-7} with {@code 4294967295:bytes8-11:bytes12-15} for IPv6.
 */
public final class ValidatorCommunities {
  private static final int IPV6_HIGH = 0xfffffffe;
  private static final int IPV4_OR_IPV6_LOW = 0xffffffff;

  /** Communities of each kind that are looked at, since every IPv6 pairing is a candidate. */
  private static final int LIMIT = 16;

  private ValidatorCommunities() {}

  /** Whether a router's filter sees the route as asking for a check, usable or not. */
  public static boolean flagged(PathAttributes attributes) {
    for (LargeCommunity community : attributes.largeCommunities()) {
      if (community.global() == IPV6_HIGH || community.global() == IPV4_OR_IPV6_LOW) {
        return true;
      }
    }
    return false;
  }

  /** Every address that the communities can mean, lowest first. */
  static List<IpAddress> candidates(PathAttributes attributes, Family family) {
    List<IpAddress> addresses = new ArrayList<>();
    for (long low : values(attributes, IPV4_OR_IPV6_LOW)) {
      if (family == Family.IPV4) {
        addresses.add(IpAddress.ipv4((int) low));
      } else {
        values(attributes, IPV6_HIGH).forEach(high -> addresses.add(IpAddress.ipv6(high, low)));
      }
    }
    Collections.sort(addresses);
    return addresses;
  }

  private static List<Long> values(PathAttributes attributes, int global) {
    List<Long> values = new ArrayList<>();
    for (LargeCommunity community : attributes.largeCommunities()) {
      if (community.global() == global && values.size() < LIMIT) {
        values.add((long) community.first() << 32 | Integer.toUnsignedLong(community.second()));
      }
    }
    return values;
  }

  /** The communities that name this validator. */
  public static List<LargeCommunity> naming(IpAddress validator) {
    if (validator.family() == Family.IPV4) {
      return List.of(new LargeCommunity(IPV4_OR_IPV6_LOW, 0, validator.ipv4Bits()));
    }
    return List.of(
        new LargeCommunity(IPV6_HIGH, (int) (validator.high() >>> 32), (int) validator.high()),
        new LargeCommunity(
            IPV4_OR_IPV6_LOW, (int) (validator.low() >>> 32), (int) validator.low()));
  }
}
