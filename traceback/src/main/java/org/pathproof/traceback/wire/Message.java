package org.pathproof.traceback.wire;

import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;

/** A traceback message. Its body is kept as it was signed, whichever leg it is sent on. */
public final class Message {
  /** With its IP header this fits the smallest packet that every host must accept. */
  public static final int LONGEST = 512;

  static final int ICMP_HEADER = 4;

  private final Leg leg;
  private final Trace trace;
  private final byte[] body;
  private final boolean signed;

  private Message(Leg leg, Trace trace, byte[] body, boolean signed) {
    this.leg = leg;
    this.trace = trace;
    this.body = body;
    this.signed = signed;
  }

  public static Message of(Trace trace, @Nullable HmacKey key) {
    return new Message(Leg.DIRECT, trace, TraceCodec.encode(trace, key), key != null);
  }

  /** Reads a message from its ICMP header on. Type and checksum are {@link IpPacket}'s concern. */
  public static Message parse(byte[] icmp) throws MalformedException {
    if (icmp.length < ICMP_HEADER || icmp.length > LONGEST) {
      throw new MalformedException(
          "it has " + icmp.length + " octets, not " + ICMP_HEADER + " to " + LONGEST);
    }
    int code = Byte.toUnsignedInt(icmp[1]);
    Leg leg =
        Stream.of(Leg.values())
            .filter(each -> each.code() == code)
            .findFirst()
            .orElseThrow(() -> new MalformedException("it has the unknown code " + code));
    byte[] body = Arrays.copyOfRange(icmp, ICMP_HEADER, icmp.length);
    Elements elements = new Elements(ByteBuffer.wrap(body));
    return new Message(leg, TraceCodec.decode(elements), body, TraceCodec.isSigned(elements));
  }

  public Leg leg() {
    return leg;
  }

  public Trace trace() {
    return trace;
  }

  public Message on(Leg next) {
    return new Message(next, trace, body, signed);
  }

  public boolean isSignedByAny(List<HmacKey> keys) {
    if (!signed) {
      return false;
    }
    int covered = body.length - HmacKey.MAC_BYTES;
    byte[] mac = Arrays.copyOfRange(body, covered, body.length);
    return keys.stream().anyMatch(key -> MessageDigest.isEqual(key.sign(body, covered), mac));
  }

  /** The same for all copies of a message. */
  public long fingerprint() {
    try {
      return ByteBuffer.wrap(MessageDigest.getInstance("SHA-256").digest(body)).getLong();
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JDK has SHA-256", e);
    }
  }

  /** The ICMP message. An ICMPv6 checksum covers the addresses, and is left to the kernel. */
  public byte[] toBytes(IcmpTypes types) {
    Family family = trace.destination().family();
    ByteBuffer out = ByteBuffer.allocate(ICMP_HEADER + body.length);
    out.put((byte) types.of(family)).put((byte) leg.code()).putChar((char) 0).put(body);
    if (family == Family.IPV4) {
      out.putChar(2, IpPacket.checksum(0, out.array()));
    }
    return out.array();
  }
}
