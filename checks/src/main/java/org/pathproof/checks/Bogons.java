package org.pathproof.checks;

import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.Prefix;
import org.pathproof.model.PrefixTrie;

/** Addresses and AS numbers that IANA has set aside, and that do not belong on the Internet. */
final class Bogons {
  private static final Prefix GLOBAL_IPV6 = Prefix.parse("2000::/3");
  private static final PrefixTrie<String> SPECIAL = new PrefixTrie<>();

  /** The first bytes of the special IPv4 ranges, which spares most routes the lookup. */
  private static final BitSet SPECIAL_IPV4_STARTS = new BitSet();

  static {
    add("this network (RFC 1122)", "0.0.0.0/8");
    add("private use (RFC 1918)", "10.0.0.0/8", "172.16.0.0/12", "192.168.0.0/16");
    add("shared address space (RFC 6598)", "100.64.0.0/10");
    add("loopback (RFC 1122)", "127.0.0.0/8");
    add("link-local use (RFC 3927)", "169.254.0.0/16");
    add("protocol assignments (RFC 6890)", "192.0.0.0/24");
    add("documentation (RFC 5737)", "192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24");
    add("benchmarking (RFC 2544)", "198.18.0.0/15");
    add("multicast (RFC 5771)", "224.0.0.0/4");
    add("future use (RFC 1112)", "240.0.0.0/4");
    add("benchmarking (RFC 5180)", "2001:2::/48");
    add("ORCHID (RFC 4843)", "2001:10::/28");
    add("documentation (RFC 3849, RFC 9637)", "2001:db8::/32", "3fff::/20");
    add("the former 6bone (RFC 3701)", "3ffe::/16");
  }

  private Bogons() {}

  private static void add(String purpose, String... prefixes) {
    for (String text : prefixes) {
      Prefix prefix = Prefix.parse(text);
      SPECIAL.put(prefix, prefix + " is reserved for " + purpose);
      if (prefix.family() == Family.IPV4) {
        SPECIAL_IPV4_STARTS.set(firstByte(prefix), firstByte(prefix.lastWithin()) + 1);
      }
    }
  }

  private static int firstByte(Prefix prefix) {
    return (int) (prefix.high() >>> 56);
  }

  /** Why a prefix is a bogon; null if it is none. One that merely covers a bogon is none. */
  static @Nullable String objection(Prefix prefix) {
    if (prefix.family() == Family.IPV4 && !SPECIAL_IPV4_STARTS.get(firstByte(prefix))) {
      return null;
    }
    if (prefix.family() == Family.IPV6
        && !GLOBAL_IPV6.contains(prefix)
        && !prefix.contains(GLOBAL_IPV6)) {
      return "it lies outside the global unicast space " + GLOBAL_IPV6;
    }
    Prefix special = SPECIAL.shortestCovering(prefix);
    return special == null ? null : SPECIAL.get(special);
  }

  /** 0, AS_TRANS, and the blocks for documentation, private use and reserve. */
  static boolean isReserved(long asn) {
    return asn == 0 || asn == 23_456 || (asn >= 64_496 && asn <= 131_071) || asn >= 4_200_000_000L;
  }
}
