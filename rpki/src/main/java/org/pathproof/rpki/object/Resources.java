package org.pathproof.rpki.object;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.List;
import java.util.Locale;
import net.ripe.ipresource.Asn;
import net.ripe.ipresource.ImmutableResourceSet;
import net.ripe.ipresource.IpRange;
import net.ripe.ipresource.IpResource;
import net.ripe.ipresource.IpResourceType;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;
import org.pathproof.model.Vrp;

/** Converts between the model's values and RFC 3779 resources. */
public final class Resources {
  static {
    loadLibrary();
  }

  private Resources() {}

  /** The library's classes fail for good if an address class is initialized before this one. */
  static void loadLibrary() {
    requireNonNull(IpResource.ALL_IPV6_RESOURCES);
  }

  public static IpResource of(Prefix prefix) {
    BigInteger first = new BigInteger(1, prefix.address().toBytes());
    BigInteger last = new BigInteger(1, prefix.lastWithin().address().toBytes());
    IpResourceType type =
        prefix.family() == Family.IPV4 ? IpResourceType.IPv4 : IpResourceType.IPv6;
    return type.fromBigInteger(first).upTo(type.fromBigInteger(last));
  }

  public static IpResource of(long asn) {
    if (asn < 0 || asn > Vrp.MAX_ASN) {
      throw new IllegalArgumentException("an AS number is 0 to " + Vrp.MAX_ASN + ", not " + asn);
    }
    return new Asn(BigInteger.valueOf(asn));
  }

  /** Reads prefixes, AS numbers and ranges of AS numbers. */
  public static ImmutableResourceSet parse(List<String> items) {
    return ImmutableResourceSet.of(items.stream().map(String::strip).map(Resources::item).toList());
  }

  private static IpResource item(String text) {
    if (text.matches("(?i)AS\\d+(-AS\\d+)?")) {
      return IpResource.parse(text.toUpperCase(Locale.ROOT));
    }
    if (!text.contains("/")) {
      throw new IllegalArgumentException(
          Text.quoted(text)
              + " is not a resource; write 203.0.113.0/24, AS65005 or AS64496-AS64511");
    }
    return of(Prefix.parse(text));
  }

  static Prefix toPrefix(IpRange range) {
    Family family = range.getType() == IpResourceType.IPv4 ? Family.IPV4 : Family.IPV6;
    BigInteger first = range.getStart().getValue();
    IpAddress address =
        family == Family.IPV4
            ? IpAddress.ipv4(first.intValue())
            : IpAddress.ipv6(first.shiftRight(64).longValue(), first.longValue());
    return Prefix.of(address, range.getPrefixLength());
  }

  public static void requireWithin(
      ImmutableResourceSet claimed, ImmutableResourceSet held, String holder)
      throws BadObjectException {
    if (!held.contains(claimed)) {
      throw new BadObjectException(
          "claims "
              + Text.quoted(claimed.difference(held).toString())
              + ", which "
              + holder
              + " does not hold");
    }
  }
}
