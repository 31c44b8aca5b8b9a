package org.pathproof.prober.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;

/** The body of an rtnetlink message, to build or to read: a fixed header, then attributes. */
public final class NetlinkMessage {
  private static final int ATTRIBUTE_HEADER = 4;
  private static final int ATTRIBUTE_TYPE_MASK = 0x3fff;
  private static final int BUILD_CAPACITY = 128;

  private final ByteBuffer body;
  private final int headerSize;

  /** An empty message whose fixed header has this size. */
  public NetlinkMessage(int headerSize) {
    this(new byte[BUILD_CAPACITY], headerSize);
    body.limit(headerSize);
  }

  NetlinkMessage(byte[] body, int headerSize) {
    this.body = ByteBuffer.wrap(body).order(ByteOrder.nativeOrder());
    this.headerSize = headerSize;
  }

  public NetlinkMessage headerByte(int offset, int value) {
    body.put(offset, (byte) value);
    return this;
  }

  public int headerByte(int offset) {
    return Byte.toUnsignedInt(body.get(offset));
  }

  public NetlinkMessage headerInt(int offset, int value) {
    body.putInt(offset, value);
    return this;
  }

  public int headerInt(int offset) {
    return body.getInt(offset);
  }

  public NetlinkMessage with(int type, byte[] value) {
    body.put(append(type, value.length), value);
    return this;
  }

  public NetlinkMessage with(int type, int value) {
    body.putInt(append(type, Integer.BYTES), value);
    return this;
  }

  public byte @Nullable [] bytes(int type) {
    int at = find(type);
    return at < 0
        ? null
        : Arrays.copyOfRange(body.array(), at + ATTRIBUTE_HEADER, at + body.getChar(at));
  }

  /** The attributes inside an attribute; none if it is absent. */
  public NetlinkMessage nested(int type) {
    byte[] value = bytes(type);
    return new NetlinkMessage(value == null ? new byte[0] : value, 0);
  }

  public @Nullable IpAddress address(int type) {
    byte[] value = bytes(type);
    return value == null ? null : IpAddress.of(value);
  }

  /** An attribute of one or four bytes; 0 if absent. */
  public int number(int type) {
    int at = find(type);
    if (at < 0) {
      return 0;
    }
    int value = at + ATTRIBUTE_HEADER;
    return body.getChar(at) == ATTRIBUTE_HEADER + 1 ? headerByte(value) : body.getInt(value);
  }

  /** A NUL-terminated attribute; empty if absent. */
  public String text(int type) {
    byte[] value = bytes(type);
    return value == null ? "" : new String(value, 0, value.length - 1, UTF_8);
  }

  int headerSize() {
    return headerSize;
  }

  void writeTo(ByteBuffer out) {
    out.put(body.array(), 0, body.limit());
  }

  static int align(int length) {
    return (length + 3) & ~3;
  }

  private int append(int type, int length) {
    int at = body.limit();
    body.limit(at + ATTRIBUTE_HEADER + align(length));
    body.putChar(at, (char) (ATTRIBUTE_HEADER + length)).putChar(at + 2, (char) type);
    return at + ATTRIBUTE_HEADER;
  }

  private int find(int type) {
    int at = headerSize;
    while (at + ATTRIBUTE_HEADER <= body.limit() && body.getChar(at) >= ATTRIBUTE_HEADER) {
      if ((body.getChar(at + 2) & ATTRIBUTE_TYPE_MASK) == type) {
        return at;
      }
      at += align(body.getChar(at));
    }
    return -1;
  }
}
