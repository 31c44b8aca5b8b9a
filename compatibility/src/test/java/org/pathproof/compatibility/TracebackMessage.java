package org.pathproof.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Instant;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.pathproof.model.IpAddress;
import org.pathproof.testkit.Octets;

/** Builds version 1 of the traceback message, from its description. */
final class TracebackMessage {
  private static final long SECONDS_FROM_1900 = 2_208_988_800L;

  private TracebackMessage() {}

  /** The ICMP packet by which {@code sender} reports a packet that came from another AS. */
  static byte[] signed(
      String key, String source, String destination, long from, long sender, long origin)
      throws GeneralSecurityException {
    byte[] elements =
        Octets.concat(
            element(0x80, new Octets().u8(1)),
            element(0x01, new Octets().bytes(element(0x81, new Octets().u32(from).u32(sender)))),
            element(
                0x08, new Octets().u32(Instant.now().getEpochSecond() + SECONDS_FROM_1900).u32(0)),
            element(0x0a, new Octets().u32(20_000)),
            element(0x0b, new Octets().bytes("border".getBytes(UTF_8))),
            element(0x10, new Octets().bytes(IpAddress.parse(source).toBytes())),
            element(0x11, new Octets().bytes(IpAddress.parse(destination).toBytes())),
            element(0x12, new Octets().u32(sender).u32(origin)),
            element(0x82, new Octets().u8(24)),
            new Octets().u8(0x0c).u16(34).u16(1).toArray());
    Mac mac = Mac.getInstance("HmacSHA256");
    mac.init(new SecretKeySpec(key.getBytes(UTF_8), "HmacSHA256"));
    byte[] packet =
        new Octets().u8(253).u8(0).u16(0).bytes(elements, mac.doFinal(elements)).toArray();
    return ByteBuffer.wrap(packet).putShort(2, checksum(packet)).array();
  }

  private static byte[] element(int tag, Octets value) {
    return new Octets().u8(tag).u16(value.toArray().length).bytes(value.toArray()).toArray();
  }

  private static short checksum(byte[] packet) {
    int sum = 0;
    for (int i = 0; i < packet.length; i++) {
      sum += (packet[i] & 0xff) << (i % 2 == 0 ? 8 : 0);
      sum = (sum & 0xffff) + (sum >>> 16);
    }
    return (short) ~sum;
  }
}
