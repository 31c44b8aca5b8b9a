package org.pathproof.traceback.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/** Netlink attributes, to be sent. Numbers are big-endian, as netfilter has them. */
final class Attributes {
  static final int HEADER = 4;
  private static final int NESTED = 0x8000;

  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  static ByteBuffer hostOrder(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
  }

  static int align(int length) {
    return (length + 3) & ~3;
  }

  /** Reads attributes, from a position to the end. Their values are in the host's order. */
  static Map<Integer, ByteBuffer> read(ByteBuffer in, int from) {
    Map<Integer, ByteBuffer> values = new HashMap<>();
    for (int at = from;
        at + HEADER <= in.limit() && in.getChar(at) >= HEADER;
        at += align(in.getChar(at))) {
      values.put(in.getChar(at + 2) & 0x3fff, slice(in, at + HEADER, in.getChar(at) - HEADER));
    }
    return values;
  }

  static ByteBuffer slice(ByteBuffer in, int from, int length) {
    return in.slice(from, length).order(ByteOrder.nativeOrder());
  }

  static byte[] copy(ByteBuffer in, int from, int to) {
    byte[] bytes = new byte[to - from];
    in.get(from, bytes);
    return bytes;
  }

  Attributes bytes(int type, byte[] value) {
    out.writeBytes(
        hostOrder(HEADER + align(value.length))
            .putChar((char) (HEADER + value.length))
            .putChar((char) type)
            .put(value)
            .array());
    return this;
  }

  Attributes text(int type, String value) {
    return bytes(type, (value + "\0").getBytes(UTF_8));
  }

  Attributes u16(int type, int value) {
    return bytes(type, ByteBuffer.allocate(Character.BYTES).putChar((char) value).array());
  }

  Attributes u32(int type, int value) {
    return bytes(type, ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
  }

  Attributes u64(int type, long value) {
    return bytes(type, ByteBuffer.allocate(Long.BYTES).putLong(value).array());
  }

  Attributes hostInt(int type, int value) {
    return bytes(type, hostOrder(Integer.BYTES).putInt(value).array());
  }

  Attributes nested(int type, Attributes inner) {
    return bytes(type | NESTED, inner.toBytes());
  }

  byte[] toBytes() {
    return out.toByteArray();
  }
}
