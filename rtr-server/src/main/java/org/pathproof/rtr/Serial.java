package org.pathproof.rtr;

/** A serial number. It counts on without end here, and wraps only on the wire (RFC 1982). */
record Serial(long count) {
  private static final long WIRE_MASK = 0xffffffffL;

  Serial next() {
    return new Serial(count + 1);
  }

  long wire() {
    return count & WIRE_MASK;
  }

  /** How many serials ago a router's serial was current. One from the future is long ago. */
  long since(long wireSerial) {
    return (count - wireSerial) & WIRE_MASK;
  }

  boolean isBefore(Serial other) {
    return count < other.count;
  }
}
