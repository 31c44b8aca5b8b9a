package org.pathproof.checks.learning;

import org.pathproof.model.Family;
import org.pathproof.model.Prefix;

/** The 64-bit keys under which facts are kept. They are part of the stored format. */
public final class Keys {
  private static final int LONGEST_EXACT = 56;

  private Keys() {}

  /** {@code near} passed on a route that it had from {@code far}. */
  static long link(int near, int far) {
    return (long) near << 32 | Integer.toUnsignedLong(far);
  }

  static int near(long link) {
    return (int) (link >>> 32);
  }

  static int far(long link) {
    return (int) link;
  }

  static long reversed(long link) {
    return Long.rotateLeft(link, 32);
  }

  /** Distinct for all prefixes up to /56, and a hash for longer ones. */
  public static long of(Prefix prefix) {
    if (prefix.length() > LONGEST_EXACT) {
      return mix(mix(prefix.high(), prefix.low()), prefix.length()) | 0x40;
    }
    return prefix.high() | (prefix.family() == Family.IPV6 ? 0x80 : 0) | prefix.length();
  }

  public static long mix(long first, long second) {
    return scramble(scramble(first) + second);
  }

  private static long scramble(long value) {
    long bits = (value ^ value >>> 31) * 0x9e3779b97f4a7c15L;
    bits = (bits ^ bits >>> 29) * 0xbf58476d1ce4e5b9L;
    return bits ^ bits >>> 32;
  }
}
