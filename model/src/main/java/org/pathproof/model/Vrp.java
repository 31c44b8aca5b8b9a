package org.pathproof.model;

import org.jspecify.annotations.Nullable;

/** A validated ROA payload: what one RTR prefix record carries. Ordered by prefix first. */
public record Vrp(Prefix prefix, int maxLength, long asn) implements Comparable<Vrp> {
  public static final long MAX_ASN = 0xffffffffL;

  public Vrp {
    if (maxLength < prefix.length() || maxLength > prefix.family().bits()) {
      throw new IllegalArgumentException(
          "the maximum length of "
              + prefix
              + " is "
              + prefix.length()
              + " to "
              + prefix.family().bits()
              + ", not "
              + maxLength);
    }
    if (asn < 0 || asn > MAX_ASN) {
      throw new IllegalArgumentException("an AS number is 0 to " + MAX_ASN + ", not " + asn);
    }
  }

  /** A record that matches this one prefix and no more-specific. */
  public static Vrp exact(Prefix prefix, long asn) {
    return new Vrp(prefix, prefix.length(), asn);
  }

  /** RFC 6811's "matched". A record for AS 0 matches nothing. */
  public boolean matches(Prefix route, long origin) {
    return asn == origin && asn != 0 && route.length() <= maxLength && prefix.contains(route);
  }

  /** A hash that is the same in every run. The sum of these stands for a set, and is stored. */
  public long digest() {
    return Digest.of(Digest.of(Digest.of(1, prefix.high()), prefix.low()), VrpList.rest(this));
  }

  @Override
  public int compareTo(Vrp other) {
    int order = prefix.compareTo(other.prefix);
    if (order != 0) {
      return order;
    }
    return maxLength != other.maxLength
        ? maxLength - other.maxLength
        : Long.compare(asn, other.asn);
  }

  // The generated ones are slow until they are fully compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Vrp that && compareTo(that) == 0;
  }

  @Override
  public int hashCode() {
    return prefix.hashCode() + 8191 * (31 * (int) asn + maxLength);
  }

  @Override
  public String toString() {
    return prefix + "-" + maxLength + " AS" + asn;
  }
}
