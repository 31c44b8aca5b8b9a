package org.pathproof.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An IP prefix, laid out like {@link IpAddress}. Bits beyond the length are cleared. In the natural
 * order a prefix is directly followed by all its more-specifics.
 */
public record Prefix(Family family, long high, long low, int length) implements Comparable<Prefix> {
  /** The least prefix in the natural order. */
  public static final Prefix FIRST = new Prefix(Family.IPV4, 0, 0, 0);

  /** The greatest prefix in the natural order. */
  public static final Prefix LAST = new Prefix(Family.IPV6, -1, -1, 128);

  public Prefix {
    if (length < 0 || length > family.bits()) {
      throw new IllegalArgumentException(
          "the length of an " + family + " prefix is 0 to " + family.bits() + ", not " + length);
    }
    high &= mask(length);
    low &= mask(length - 64);
  }

  public static Prefix of(IpAddress address, int length) {
    return new Prefix(address.family(), address.high(), address.low(), length);
  }

  /** Reads {@code address/length}, and refuses bits beyond the length as a likely mistake. */
  public static Prefix parse(String text) {
    int slash = text.indexOf('/');
    String length = text.substring(slash + 1);
    if (slash < 0 || length.length() > 3 || !Text.isDigits(length)) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not a prefix; write it like 203.0.113.0/24 or 2001:db8::/32");
    }
    IpAddress address = IpAddress.parse(text.substring(0, slash));
    Prefix prefix = of(address, Integer.parseInt(length));
    if (!prefix.address().equals(address)) {
      throw new IllegalArgumentException(text + " has bits set beyond its length; write " + prefix);
    }
    return prefix;
  }

  /** Those of the prefixes that no other contains, in order. */
  public static List<Prefix> outermost(Stream<Prefix> prefixes) {
    List<Prefix> roots = new ArrayList<>();
    prefixes
        .sorted()
        .forEachOrdered(
            prefix -> {
              if (roots.isEmpty() || !roots.get(roots.size() - 1).contains(prefix)) {
                roots.add(prefix);
              }
            });
    return roots;
  }

  private static long mask(int bits) {
    return bits <= 0 ? 0 : bits >= 64 ? -1L : -1L << (64 - bits);
  }

  public IpAddress address() {
    return new IpAddress(family, high, low);
  }

  public boolean contains(IpAddress address) {
    return family == address.family() && startsLike(address.high(), address.low());
  }

  /** True for this prefix itself and for its more-specifics. */
  public boolean contains(Prefix other) {
    return family == other.family && length <= other.length && startsLike(other.high, other.low);
  }

  private boolean startsLike(long otherHigh, long otherLow) {
    return (otherHigh & mask(length)) == high && (otherLow & mask(length - 64)) == low;
  }

  /** Bit 0 is the most significant. */
  public boolean bit(int index) {
    return (index < 64 ? high << index : low << (index - 64)) < 0;
  }

  /** The lower or upper of the two prefixes that are one bit longer. */
  public Prefix half(boolean upper) {
    long bit = upper ? Long.MIN_VALUE >>> (length % 64) : 0;
    return length < 64
        ? new Prefix(family, high | bit, low, length + 1)
        : new Prefix(family, high, low | bit, length + 1);
  }

  /** The greatest prefix, in the natural order, that this one contains. */
  public Prefix lastWithin() {
    return new Prefix(family, high | ~mask(length), low | ~mask(length - 64), family.bits());
  }

  /** The longest prefix that contains both. They must be of one family. */
  public Prefix commonWith(Prefix other) {
    int equalBits =
        high != other.high
            ? Long.numberOfLeadingZeros(high ^ other.high)
            : 64 + Long.numberOfLeadingZeros(low ^ other.low);
    return new Prefix(family, high, low, Math.min(equalBits, Math.min(length, other.length)));
  }

  @Override
  public int compareTo(Prefix other) {
    if (family != other.family) {
      return family.compareTo(other.family);
    }
    if (high != other.high) {
      return Long.compareUnsigned(high, other.high);
    }
    return low != other.low ? Long.compareUnsigned(low, other.low) : length - other.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Prefix that && compareTo(that) == 0;
  }

  /**
   * Neighbouring prefixes come together, and get neighbouring hashes, which spares large maps cache
   * misses.
   */
  @Override
  public int hashCode() {
    return length > 64
        ? IpAddress.nearHash(high * 31 + length, low >>> (128 - length))
        : IpAddress.nearHash(length, length == 0 ? 0 : high >>> (64 - length));
  }

  @Override
  public String toString() {
    return address() + "/" + length;
  }
}
