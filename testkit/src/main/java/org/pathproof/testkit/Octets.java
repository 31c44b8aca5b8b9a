package org.pathproof.testkit;

import java.io.ByteArrayOutputStream;
import java.util.HexFormat;

/** Builds a byte array in network byte order. */
public final class Octets {
  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();

  public static byte[] concat(byte[]... parts) {
    return new Octets().bytes(parts).toArray();
  }

  /** Reads hexadecimal digits, which may have spaces between them. */
  public static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  public Octets u8(int value) {
    bytes.write(value);
    return this;
  }

  public Octets u16(int value) {
    return u8(value >>> 8).u8(value);
  }

  public Octets u32(long value) {
    return u16((int) (value >>> 16)).u16((int) value);
  }

  public Octets u64(long value) {
    return u32(value >>> 32).u32(value);
  }

  public Octets bytes(byte[]... parts) {
    for (byte[] part : parts) {
      bytes.writeBytes(part);
    }
    return this;
  }

  public byte[] toArray() {
    return bytes.toByteArray();
  }
}
