package org.pathproof.bgp;

import java.util.Arrays;

/** Steps through a list of path attributes without reading their values. */
final class AttributeCursor {
  private final byte[] bytes;
  private final int limit;

  // The current attribute: where its header starts, where its value starts, and where it ends.
  int start;
  int value;
  int end;

  AttributeCursor(byte[] bytes, int from, int limit) {
    this.bytes = bytes;
    this.limit = limit;
    this.end = from;
  }

  /** False at the end of the list, or at an attribute that overruns it. */
  boolean next() {
    start = end;
    if (start == limit) {
      return false;
    }
    boolean extended = (flags() & AttributeType.Flags.EXTENDED_LENGTH) != 0;
    value = start + (extended ? 4 : 3);
    if (value > limit) {
      return false;
    }
    end = value + (extended ? Wire.u16(bytes, start + 2) : Wire.u8(bytes, start + 2));
    return end <= limit;
  }

  /** Once {@link #next} has returned false: whether that was for an overrun. */
  boolean overran() {
    return start != limit;
  }

  int flags() {
    return Wire.u8(bytes, start);
  }

  /** The type code, or 0 if the list ends before it. */
  int code() {
    return start + 1 < limit ? Wire.u8(bytes, start + 1) : 0;
  }

  /** The current attribute, with its header. */
  byte[] copy() {
    return Arrays.copyOfRange(bytes, start, end);
  }

  int length() {
    return end - value;
  }
}
