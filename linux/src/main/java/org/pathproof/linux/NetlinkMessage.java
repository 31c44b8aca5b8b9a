package org.pathproof.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** The body of a netlink message, to build or to read: a fixed header, then attributes. */
final class NetlinkMessage {
  private static final int ATTRIBUTE_HEADER = 4;
  private static final int ATTRIBUTE_TYPE_MASK = 0x3fff;
  private static final int NESTED = 0x8000;
  private static final int BUILD_CAPACITY = 128;

  private final int headerSize;
  private ByteBuffer body;

  /** An empty message whose fixed header has this size. */
  NetlinkMessage(int headerSize) {
    this(new byte[BUILD_CAPACITY], headerSize);
    body.limit(headerSize);
  }

  NetlinkMessage(byte[] body, int headerSize) {
    this.body = ByteBuffer.wrap(body).order(ByteOrder.nativeOrder());
    this.headerSize = headerSize;
  }

  /** Attributes that go inside another. */
  static NetlinkMessage attributes() {
    return new NetlinkMessage(0);
  }

  /** A message of rtnetlink, all of whose headers start with the family. */
  static NetlinkMessage of(Family family, int headerSize) {
    return new NetlinkMessage(headerSize).headerByte(0, Libc.addressFamily(family));
  }

  static NetlinkMessage netfilter(int family, int resource) {
    return new NetlinkMessage(
        ByteBuffer.allocate(4).put((byte) family).putChar(2, (char) resource).array(), 4);
  }

  boolean isOf(Family family) {
    return headerByte(0) == Libc.addressFamily(family);
  }

  NetlinkMessage headerByte(int offset, int value) {
    body.put(offset, (byte) value);
    return this;
  }

  int headerByte(int offset) {
    return Byte.toUnsignedInt(body.get(offset));
  }

  NetlinkMessage headerInt(int offset, int value) {
    body.putInt(offset, value);
    return this;
  }

  int headerInt(int offset) {
    return body.getInt(offset);
  }

  NetlinkMessage with(int type, byte[] value) {
    int at = append(type, value.length);
    body.put(at, value);
    return this;
  }

  NetlinkMessage with(int type, int value) {
    int at = append(type, Integer.BYTES);
    body.putInt(at, value);
    return this;
  }

  NetlinkMessage with(int type, String text) {
    return with(type, (text + "\0").getBytes(UTF_8));
  }

  NetlinkMessage with(int type, NetlinkMessage inner) {
    return with(type | NESTED, inner.toBytes());
  }

  /** Netfilter's numbers are big-endian. */
  NetlinkMessage be16(int type, int value) {
    return with(type, ByteBuffer.allocate(Character.BYTES).putChar((char) value).array());
  }

  NetlinkMessage be32(int type, int value) {
    return with(type, ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
  }

  NetlinkMessage be64(int type, long value) {
    return with(type, ByteBuffer.allocate(Long.BYTES).putLong(value).array());
  }

  /** 0 if absent. */
  int be32(int type) {
    byte[] value = bytes(type);
    return value == null ? 0 : ByteBuffer.wrap(value).getInt();
  }

  byte @Nullable [] bytes(int type) {
    int at = find(type);
    return at < 0
        ? null
        : Arrays.copyOfRange(body.array(), at + ATTRIBUTE_HEADER, at + body.getChar(at));
  }

  /** The attributes inside an attribute; none if it is absent. */
  NetlinkMessage nested(int type) {
    byte[] value = bytes(type);
    return new NetlinkMessage(value == null ? new byte[0] : value, 0);
  }

  @Nullable IpAddress address(int type) {
    return address(type, 0);
  }

  /** Null unless the attribute, from this offset on, is an IP address. */
  @Nullable IpAddress address(int type, int from) {
    byte[] value = bytes(type);
    int length = value == null ? 0 : value.length - from;
    return value != null && (length == Family.IPV4.bytes() || length == Family.IPV6.bytes())
        ? IpAddress.of(Arrays.copyOfRange(value, from, value.length))
        : null;
  }

  /** The structures in an attribute, each of which starts with its length; none if it is absent. */
  List<NetlinkMessage> list(int type, int headerSize) {
    ByteBuffer all = nested(type).body;
    List<NetlinkMessage> items = new ArrayList<>();
    for (int at = 0; at < all.limit(); at += align(all.getChar(at))) {
      byte[] item = new byte[all.getChar(at)];
      all.get(at, item);
      items.add(new NetlinkMessage(item, headerSize));
    }
    return items;
  }

  /** An attribute of one or four bytes; 0 if absent. */
  int number(int type) {
    int at = find(type);
    if (at < 0) {
      return 0;
    }
    int value = at + ATTRIBUTE_HEADER;
    return body.getChar(at) == ATTRIBUTE_HEADER + 1 ? headerByte(value) : body.getInt(value);
  }

  /** A NUL-terminated attribute; empty if absent. */
  String text(int type) {
    byte[] value = bytes(type);
    return value == null ? "" : new String(value, 0, value.length - 1, UTF_8);
  }

  int headerSize() {
    return headerSize;
  }

  byte[] toBytes() {
    return Arrays.copyOf(body.array(), body.limit());
  }

  static int align(int length) {
    return (length + 3) & ~3;
  }

  private int append(int type, int length) {
    int at = body.limit();
    int end = at + ATTRIBUTE_HEADER + align(length);
    if (end > body.capacity()) {
      body = Libc.struct(2 * end).put(0, toBytes());
    }
    body.limit(end);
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
