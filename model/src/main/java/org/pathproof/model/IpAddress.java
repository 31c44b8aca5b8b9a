package org.pathproof.model;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An IP address. IPv4 occupies the top 32 bits of {@code high}, so that prefix arithmetic is the
 * same for both families.
 */
public record IpAddress(Family family, long high, long low) implements Comparable<IpAddress> {
  public static IpAddress ipv4(int bits) {
    return new IpAddress(Family.IPV4, (long) bits << 32, 0);
  }

  public static IpAddress ipv6(long high, long low) {
    return new IpAddress(Family.IPV6, high, low);
  }

  /** From 4 or 16 bytes in network order. */
  public static IpAddress of(byte[] bytes) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    return switch (bytes.length) {
      case 4 -> ipv4(buffer.getInt());
      case 16 -> ipv6(buffer.getLong(), buffer.getLong());
      default ->
          throw new IllegalArgumentException("an address has 4 or 16 bytes, not " + bytes.length);
    };
  }

  public static IpAddress of(InetAddress address) {
    return of(address.getAddress());
  }

  /** Reads a literal. Names are never looked up. */
  public static IpAddress parse(String text) {
    return AddressText.parse(text);
  }

  public int ipv4Bits() {
    return (int) (high >>> 32);
  }

  public byte[] toBytes() {
    return family == Family.IPV4
        ? ByteBuffer.allocate(4).putInt(ipv4Bits()).array()
        : ByteBuffer.allocate(16).putLong(high).putLong(low).array();
  }

  public InetAddress toInetAddress() {
    try {
      return InetAddress.getByAddress(toBytes());
    } catch (UnknownHostException e) {
      throw new AssertionError("4 or 16 bytes are always an address", e);
    }
  }

  public boolean isUnspecified() {
    return high == 0 && low == 0;
  }

  public boolean isLoopback() {
    return family == Family.IPV4 ? high >>> 56 == 127 : high == 0 && low == 1;
  }

  public boolean isLinkLocal() {
    return family == Family.IPV4 ? high >>> 48 == 0xa9fe : high >>> 54 == 0xfe80 >>> 6;
  }

  /** False for 0/8, ::/8, loopback, link-local, multicast and reserved addresses. */
  public boolean isOrdinaryUnicast() {
    long firstByte = high >>> 56;
    return firstByte != 0
        && firstByte < (family == Family.IPV4 ? 224 : 255)
        && !isLoopback()
        && !isLinkLocal();
  }

  @Override
  public int compareTo(IpAddress other) {
    if (family != other.family) {
      return family.compareTo(other.family);
    }
    return high != other.high
        ? Long.compareUnsigned(high, other.high)
        : Long.compareUnsigned(low, other.low);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof IpAddress that
        && high == that.high
        && low == that.low
        && family == that.family;
  }

  @Override
  public int hashCode() {
    return family == Family.IPV4 ? nearHash(0, high >>> 32) : nearHash(high, low);
  }

  /** Mixes all but the last 8 bits of the number. */
  static int nearHash(long group, long number) {
    long mixed = (group * 0xbf58476d1ce4e5b9L + (number >>> 8)) * 0x9e3779b97f4a7c15L;
    return (int) (mixed >>> 32) + (int) (number & 255);
  }

  @Override
  public String toString() {
    return AddressText.format(this);
  }
}
