package org.pathproof.traceback.wire;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** The body of a message: what follows the ICMP header. */
final class TraceCodec {
  static final int LONGEST_BODY = Message.LONGEST - Message.ICMP_HEADER;
  private static final int VERSION = 1;
  private static final char HMAC_SHA256 = 1;
  private static final int HMAC_LENGTH = Character.BYTES + HmacKey.MAC_BYTES;
  private static final int AS_PAIR_LENGTH = 2 * Integer.BYTES;
  private static final long NTP_TO_UNIX = 2_208_988_800L;
  private static final long NANOS = 1_000_000_000;

  /** The first second of 1968, in NTP. Timestamps below it are those after the wrap in 2036. */
  private static final long NTP_PIVOT = 1L << 31;

  private TraceCodec() {}

  static byte[] encode(Trace trace, @Nullable HmacKey key) {
    ByteBuffer out = ByteBuffer.allocate(LONGEST_BODY);
    Elements.begin(out, Tag.VERSION, 1).put((byte) VERSION);
    Elements.begin(out, Tag.BACK_LINK, Elements.HEADER + AS_PAIR_LENGTH);
    Elements.begin(out, Tag.AS_PAIR, AS_PAIR_LENGTH)
        .putInt((int) trace.previousAs())
        .putInt((int) trace.sender());
    Elements.begin(out, Tag.TIMESTAMP, Long.BYTES)
        .putInt((int) (trace.time().getEpochSecond() + NTP_TO_UNIX))
        .putInt(
            (int) (((trace.time().getLong(ChronoField.NANO_OF_SECOND) << 32) + NANOS - 1) / NANOS));
    Elements.begin(out, Tag.PROBABILITY, Integer.BYTES).putInt((int) trace.oneIn());
    put(out, Tag.ROUTER_ID, trace.routerId().getBytes(StandardCharsets.ISO_8859_1));
    put(out, Tag.SOURCE, trace.source().toBytes());
    put(out, Tag.DESTINATION, trace.destination().toBytes());
    Elements.begin(out, Tag.AS_PATH, Integer.BYTES * trace.path().size());
    trace.path().forEach(as -> out.putInt(as.intValue()));
    Elements.begin(out, Tag.PREFIX_LENGTH, 1).put((byte) trace.prefixLength());
    if (trace.relayAs() != 0) {
      Elements.begin(out, Tag.RELAY_AS, Integer.BYTES).putInt((int) trace.relayAs());
    }
    if (key != null) {
      Elements.begin(out, Tag.HMAC, HMAC_LENGTH).putChar(HMAC_SHA256);
      out.put(key.sign(out.array(), out.position()));
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  private static void put(ByteBuffer out, int tag, byte[] value) {
    Elements.begin(out, tag, value.length).put(value);
  }

  static Trace decode(Elements elements) throws MalformedException {
    int version = Byte.toUnsignedInt(elements.get(Tag.VERSION, 1).get());
    if (version != VERSION) {
      throw new MalformedException("it has version " + version + ", not " + VERSION);
    }
    List<Long> path =
        path(elements.get(Tag.AS_PATH, Integer.BYTES, Integer.BYTES * Trace.LONGEST_PATH));
    ByteBuffer pair =
        new Elements(elements.get(Tag.BACK_LINK, 0, LONGEST_BODY)).get(Tag.AS_PAIR, AS_PAIR_LENGTH);
    long previousAs = unsigned(pair);
    if (unsigned(pair) != path.get(0)) {
      throw Elements.fault(Tag.BACK_LINK, "does not end where the AS path starts");
    }
    IpAddress source = address(elements, Tag.SOURCE);
    IpAddress destination = address(elements, Tag.DESTINATION);
    if (source.family() != destination.family()) {
      throw new MalformedException("its source and destination are of different families");
    }
    int prefixLength = Byte.toUnsignedInt(elements.get(Tag.PREFIX_LENGTH, 1).get());
    if (prefixLength > destination.family().bits()) {
      throw Elements.fault(Tag.PREFIX_LENGTH, "is " + prefixLength + ", longer than the address");
    }
    long oneIn = unsigned(elements.get(Tag.PROBABILITY, Integer.BYTES));
    if (oneIn == 0) {
      throw Elements.fault(Tag.PROBABILITY, "is 0");
    }
    return new Trace(
        previousAs,
        time(elements.get(Tag.TIMESTAMP, Long.BYTES)),
        oneIn,
        new String(
            elements.bytes(Tag.ROUTER_ID, 1, Trace.LONGEST_ROUTER_ID), StandardCharsets.ISO_8859_1),
        source,
        destination,
        path,
        prefixLength,
        elements.has(Tag.RELAY_AS) ? unsigned(elements.get(Tag.RELAY_AS, Integer.BYTES)) : 0);
  }

  /** Whether the last octets are a MAC. */
  static boolean isSigned(Elements elements) throws MalformedException {
    if (!elements.has(Tag.HMAC)) {
      return false;
    }
    if (!elements.endsWith(Tag.HMAC)
        || elements.get(Tag.HMAC, HMAC_LENGTH).getChar() != HMAC_SHA256) {
      throw Elements.fault(Tag.HMAC, "is not the last, or not HMAC-SHA256");
    }
    return true;
  }

  private static List<Long> path(ByteBuffer value) throws MalformedException {
    List<Long> path = new ArrayList<>();
    while (value.remaining() >= Integer.BYTES) {
      path.add(unsigned(value));
    }
    if (value.hasRemaining() || !Trace.canCarry(path)) {
      throw Elements.fault(Tag.AS_PATH, "is not a list of different AS numbers");
    }
    return path;
  }

  private static IpAddress address(Elements elements, int tag) throws MalformedException {
    byte[] bytes = elements.bytes(tag, Family.IPV4.bytes(), Family.IPV6.bytes());
    if (bytes.length != Family.IPV4.bytes() && bytes.length != Family.IPV6.bytes()) {
      throw Elements.fault(tag, "has " + bytes.length + " octets, not 4 or 16");
    }
    IpAddress address = IpAddress.of(bytes);
    if (!address.isOrdinaryUnicast()) {
      throw Elements.fault(tag, "is " + address + ", which is not ordinary unicast");
    }
    return address;
  }

  private static Instant time(ByteBuffer value) {
    long seconds = unsigned(value);
    return Instant.ofEpochSecond(
        seconds + (seconds < NTP_PIVOT ? 1L << 32 : 0) - NTP_TO_UNIX,
        (unsigned(value) * NANOS) >>> 32);
  }

  private static long unsigned(ByteBuffer value) {
    return Integer.toUnsignedLong(value.getInt());
  }
}
