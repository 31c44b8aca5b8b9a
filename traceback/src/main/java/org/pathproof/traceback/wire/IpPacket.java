package org.pathproof.traceback.wire;

import java.nio.ByteBuffer;
import java.util.Set;
import org.pathproof.model.Bytes;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/**
 * An IPv4 or IPv6 packet, as far as it was captured.
 *
 * @param protocol the one after any IPv6 extension headers
 * @param length that of the whole payload, by the header
 * @param payload its captured part; empty in all fragments but the first
 */
public record IpPacket(
    IpAddress source, IpAddress destination, int protocol, int length, Bytes payload) {
  private static final int IPV4_HEADER = 20;
  private static final int IPV6_HEADER = 40;
  private static final int EXTENSION_UNIT = 8;
  private static final int FRAGMENT = 44;
  private static final int AUTHENTICATION = 51;
  private static final Set<Integer> EXTENSIONS = Set.of(0, 43, FRAGMENT, AUTHENTICATION, 60);
  private static final Set<Integer> IPV4_ECHOES = Set.of(0, 8);
  private static final Set<Integer> IPV6_ECHOES = Set.of(128, 129);

  public static IpPacket parse(byte[] bytes) throws MalformedException {
    int version = bytes.length == 0 ? 0 : Byte.toUnsignedInt(bytes[0]) >> 4;
    if (version == 4 && bytes.length >= IPV4_HEADER) {
      return ipv4(bytes);
    }
    if (version == 6 && bytes.length >= IPV6_HEADER) {
      return ipv6(bytes);
    }
    throw new MalformedException("it has no whole IP header");
  }

  private static IpPacket ipv4(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    return new IpPacket(
            IpAddress.ipv4(in.getInt(12)),
            IpAddress.ipv4(in.getInt(16)),
            Byte.toUnsignedInt(in.get(9)),
            0,
            Bytes.EMPTY)
        .withPayload(bytes, 4 * (in.get(0) & 0xf), in.getChar(2), (in.getChar(6) & 0x1fff) != 0);
  }

  private static IpPacket ipv6(byte[] bytes) throws MalformedException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int protocol = Byte.toUnsignedInt(in.get(6));
    int at = IPV6_HEADER;
    boolean laterFragment = false;
    while (EXTENSIONS.contains(protocol) && !laterFragment) {
      if (at + EXTENSION_UNIT > in.limit()) {
        throw new MalformedException("it ends inside an IPv6 extension header");
      }
      int units = Byte.toUnsignedInt(in.get(at + 1));
      int size =
          switch (protocol) {
            case FRAGMENT -> EXTENSION_UNIT;
            case AUTHENTICATION -> 4 * (units + 2);
            default -> EXTENSION_UNIT * (units + 1);
          };
      laterFragment = protocol == FRAGMENT && in.getChar(at + 2) >> 3 != 0;
      protocol = Byte.toUnsignedInt(in.get(at));
      at += size;
    }
    return new IpPacket(
            IpAddress.ipv6(in.getLong(8), in.getLong(16)),
            IpAddress.ipv6(in.getLong(24), in.getLong(32)),
            protocol,
            0,
            Bytes.EMPTY)
        .withPayload(bytes, at, IPV6_HEADER + in.getChar(4), laterFragment);
  }

  private IpPacket withPayload(byte[] in, int start, int end, boolean laterFragment) {
    int captured = Math.min(end, in.length);
    return new IpPacket(
        source,
        destination,
        protocol,
        Math.max(0, end - start),
        laterFragment || start >= captured ? Bytes.EMPTY : Bytes.copyOf(in, start, captured));
  }

  private boolean isIcmp() {
    return protocol == IcmpTypes.protocol(source.family());
  }

  /** Only unicast is traced, and of ICMP only echoes: never an error, nor another traceback. */
  public boolean mayBeTraced() {
    Set<Integer> echoes = source.family() == Family.IPV4 ? IPV4_ECHOES : IPV6_ECHOES;
    return source.isOrdinaryUnicast()
        && destination.isOrdinaryUnicast()
        && (!isIcmp() || (payload.size() > 0 && echoes.contains(payload.unsignedAt(0))));
  }

  /** The traceback message that this packet carries. */
  public Message message(IcmpTypes types) throws MalformedException {
    if (length > Message.LONGEST) {
      throw new MalformedException(
          "it has " + length + " octets, and the limit is " + Message.LONGEST);
    }
    if (!isIcmp()
        || length == 0
        || payload.size() != length
        || payload.unsignedAt(0) != types.of(source.family())) {
      throw new MalformedException("it is not a whole ICMP message of the traceback type");
    }
    byte[] icmp = payload.toArray();
    int pseudoHeader =
        source.family() == Family.IPV4
            ? 0
            : sum(source.toBytes()) + sum(destination.toBytes()) + length + protocol;
    if (checksum(pseudoHeader, icmp) != 0) {
      throw new MalformedException("its checksum is wrong");
    }
    Message message = Message.parse(icmp);
    IpAddress traced = message.trace().destination();
    if (message.leg() == Leg.TO_RELAY
        ? traced.family() != destination.family()
        : !traced.equals(destination)) {
      throw new MalformedException("it is about " + traced + ", but was sent to " + destination);
    }
    return message;
  }

  /** RFC 1071. */
  static char checksum(int start, byte[] bytes) {
    int sum = start + sum(bytes);
    while (sum > 0xffff) {
      sum = (sum & 0xffff) + (sum >>> 16);
    }
    return (char) ~sum;
  }

  private static int sum(byte[] bytes) {
    int sum = 0;
    for (int i = 0; i < bytes.length; i++) {
      sum += Byte.toUnsignedInt(bytes[i]) << (i % 2 == 0 ? 8 : 0);
    }
    return sum;
  }
}
