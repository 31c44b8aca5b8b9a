package org.pathproof.traceback.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import java.nio.ByteBuffer;
import java.util.List;
import org.pathproof.model.IpAddress;
import org.pathproof.testkit.FuzzTarget;
import org.pathproof.testkit.Octets;
import org.pathproof.traceback.Traces;

/** An input is read both as an IP packet and, to get past the checksum, as a bare message. */
class TracebackFuzzTest extends FuzzTarget {
  private static final HmacKey KEY = Traces.key(3);
  private static final IpAddress SOURCE_6 = IpAddress.parse("2001:db8:1::1");
  private static final IpAddress DESTINATION_6 = IpAddress.parse("2001:db8:2::1");
  private static final Trace SIGNED = Traces.trace("3 2 1", Traces.NOW, 2);

  @Override
  protected List<byte[]> seeds() {
    byte[] v4 = Message.of(SIGNED, KEY).toBytes(IcmpTypes.DEFAULT);
    byte[] v6 =
        Message.of(
                new Trace(0, Traces.NOW, 1, "r", SOURCE_6, DESTINATION_6, List.of(1L), 48, 0), null)
            .on(Leg.TO_RELAY)
            .toBytes(IcmpTypes.DEFAULT);
    byte[] addresses = concat(SOURCE_6.toBytes(), DESTINATION_6.toBytes());
    byte[] pseudoHeader = new Octets().bytes(addresses).u32(v6.length).u32(58).toArray();
    ByteBuffer.wrap(v6).putChar(2, IpPacket.checksum(0, concat(pseudoHeader, v6)));
    byte[] extensions = hex("2c00 000000000000 3300 0000 00000001 3a00 000000000000");
    return List.of(
        v4,
        v6,
        new Octets()
            .u16(0x4500)
            .u16(20 + v4.length)
            .u32(0)
            .u32(0x40010000)
            .bytes(Traces.SOURCE.toBytes(), Traces.DESTINATION.toBytes(), v4)
            .toArray(),
        new Octets()
            .u32(0x60000000)
            .u16(extensions.length + v6.length)
            .u16(64)
            .bytes(addresses, extensions, v6)
            .toArray());
  }

  @Override
  protected void check(byte[] input) throws MalformedException {
    for (Message message : messagesIn(input)) {
      Message relayed = Message.parse(message.toBytes(IcmpTypes.DEFAULT));
      assertEquals(message.leg(), relayed.leg());
      assertEquals(message.fingerprint(), relayed.fingerprint());
      assertEquals(
          message.trace(),
          Message.parse(Message.of(message.trace(), null).toBytes(IcmpTypes.DEFAULT)).trace());
      if (message.isSignedByAny(List.of(KEY))) {
        assertEquals(SIGNED, message.trace());
      }
    }
  }

  private static List<Message> messagesIn(byte[] input) {
    try {
      return List.of(Message.parse(input));
    } catch (MalformedException notBare) {
      try {
        IpPacket packet = IpPacket.parse(input);
        assertTrue(packet.payload().size() <= packet.length());
        boolean traced = packet.mayBeTraced();
        Message message = packet.message(IcmpTypes.DEFAULT);
        assertFalse(traced, "a traceback message must never cause another");
        return List.of(message);
      } catch (MalformedException e) {
        return List.of();
      }
    }
  }
}
