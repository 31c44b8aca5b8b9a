package org.pathproof.model;

/** An RFC 8092 community: three unsigned 32-bit words. */
public record LargeCommunity(int global, int first, int second) {
  @Override
  public String toString() {
    return Integer.toUnsignedString(global)
        + ":"
        + Integer.toUnsignedString(first)
        + ":"
        + Integer.toUnsignedString(second);
  }
}
