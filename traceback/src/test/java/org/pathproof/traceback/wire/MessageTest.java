package org.pathproof.traceback.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.traceback.Traces.NOW;
import static org.pathproof.traceback.Traces.key;
import static org.pathproof.traceback.Traces.trace;

import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.Traces;

class MessageTest {
  /** Version 1, written out by hand from docs/reference/traceback.md. */
  private static final String BODY =
      "80000101"
          + "01000b8100080000000900000007"
          + "080008f486570080000000"
          + "0a000400004e20"
          + "0b00027231"
          + "100004c6336401"
          + "110004cb007101"
          + "12000c000000070000000600000001"
          + "82000118"
          + "83000400000003";

  private static final Trace TRACE = trace("7 6 1", NOW.plusMillis(500), 3);
  private static final byte[] SIGNED = Message.of(TRACE, key(7)).toBytes(IcmpTypes.DEFAULT);

  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text);
  }

  @Test
  void writesAndReadsVersionOne() throws MalformedException {
    assertThat(HexFormat.of().formatHex(SIGNED))
        .isEqualTo(
            "fd00343c"
                + BODY
                + "0c00220001"
                + "d0656805ad544e9b5bf7ef273025f645813e0938d7b21e854f1cae34dc34cda8");
    assertThat(Message.parse(hex("fd020000" + BODY + "7f0001ff")).trace()).isEqualTo(TRACE);
  }

  @Test
  void keepsEveryValueAndARelayChangesNoSize() throws MalformedException {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      IpAddress address =
          i % 2 == 0 ? Traces.SOURCE : IpAddress.ipv6(0x2001_0db8L << 32, random.nextLong());
      List<Long> path =
          random.longs(1, 1L << 32).distinct().limit(1 + i % Trace.LONGEST_PATH).boxed().toList();
      Trace trace =
          new Trace(
              random.nextLong(1L << 32),
              Instant.ofEpochSecond(random.nextLong(4_000_000_000L), random.nextInt(1_000_000_000)),
              random.nextLong(1, 1L << 32),
              "r".repeat(1 + i % Trace.LONGEST_ROUTER_ID),
              address,
              address,
              path,
              random.nextInt(33),
              random.nextLong(1L << 32));
      byte[] bytes = Message.of(trace, key(7)).on(Leg.TO_RELAY).toBytes(IcmpTypes.DEFAULT);
      Message read = Message.parse(bytes);
      assertThat(read.trace()).isEqualTo(trace);
      assertThat(read.leg()).isEqualTo(Leg.TO_RELAY);
      assertThat(read.isSignedByAny(List.of(key(7)))).isTrue();
      assertThat(read.on(Leg.RELAYED).toBytes(IcmpTypes.DEFAULT)).hasSameSizeAs(bytes);
    }
  }

  private static boolean passesAsSigned(byte[] bytes) {
    try {
      return Message.parse(bytes).isSignedByAny(List.of(key(7)));
    } catch (MalformedException e) {
      return false;
    }
  }

  @Test
  void noChangeToTheBodyPassesAsSigned() {
    assertThat(passesAsSigned(SIGNED)).isTrue();
    for (int bit = 8 * Message.ICMP_HEADER; bit < 8 * SIGNED.length; bit++) {
      byte[] changed = SIGNED.clone();
      changed[bit / 8] ^= (byte) (1 << (bit % 8));
      assertThat(passesAsSigned(changed)).as("bit " + bit).isFalse();
    }
    for (int length = 0; length < 600; length++) {
      assertThat(passesAsSigned(Arrays.copyOf(SIGNED, length))).isEqualTo(length == SIGNED.length);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "80000101, 80000102, version 2",
    "82000118, '', 0x82 is missing",
    "82000118, 8200011882000118, occurs twice",
    "82000118, 82000121, longer than the address",
    "00004e20, 00000000, 0x0a is 0",
    "0000000600000001, 0000000700000001, different AS numbers",
    "0000000900000007, 0000000900000008, does not end where",
    "110004cb007101, 110004e0000001, not ordinary unicast",
    "110004cb007101, 1100047f000001, not ordinary unicast",
    "110004cb007101, 110006cb0071010000, not 4 or 16",
    "110004cb007101, 11001020010db8000000000000000000000001, different families",
    "83000400000003, 8300040000, 2 of its 4 octets",
    "83000400000003, 8300, inside an element's header"
  })
  void namesWhatIsWrong(String good, String bad, String problem) {
    assertThatThrownBy(() -> Message.parse(hex("fd000000" + BODY.replace(good, bad))))
        .isInstanceOf(MalformedException.class)
        .hasMessageContaining(problem);
  }

  private static byte[] inPacket(String destination, byte[] icmp) {
    return hex(
        "4500%04x0000000040010000c0000201".formatted(20 + icmp.length)
            + destination
            + HexFormat.of().formatHex(icmp));
  }

  @Test
  void aPacketMustBeIntactAndGoToTheTracedDestination() throws MalformedException {
    byte[] packet = inPacket("cb007101", SIGNED);
    assertThat(IpPacket.parse(packet).message(IcmpTypes.DEFAULT).trace()).isEqualTo(TRACE);
    packet[packet.length - 1]++;
    assertThatThrownBy(() -> IpPacket.parse(packet).message(IcmpTypes.DEFAULT))
        .hasMessageContaining("checksum");
    assertThatThrownBy(
            () -> IpPacket.parse(inPacket("cb007102", SIGNED)).message(IcmpTypes.DEFAULT))
        .hasMessageContaining("sent to 203.0.113.2");
  }

  @Test
  void tracesNeitherErrorsNorMulticastNorItself() throws MalformedException {
    assertThat(IpPacket.parse(inPacket("cb007101", hex("08000000"))).mayBeTraced()).isTrue();
    assertThat(IpPacket.parse(inPacket("e0000001", hex("08000000"))).mayBeTraced()).isFalse();
    assertThat(IpPacket.parse(inPacket("cb007101", hex("03000000"))).mayBeTraced()).isFalse();
    assertThat(IpPacket.parse(inPacket("cb007101", SIGNED)).mayBeTraced()).isFalse();
    String withOptions =
        "60000000000c3c40" + "20010db8000000000000000000000001".repeat(2) + "3a00000000000000";
    assertThat(IpPacket.parse(hex(withOptions + "80000000")).mayBeTraced()).isTrue();
    assertThat(IpPacket.parse(hex(withOptions + "c8000000")).mayBeTraced()).isFalse();
  }

  @Test
  void randomPacketsAreRefusedInGoodOrder() {
    Random random = new Random(2);
    for (int i = 0; i < 5_000; i++) {
      byte[] bytes = new byte[10 + random.nextInt(700)];
      random.nextBytes(bytes);
      bytes[0] = (byte) (i % 2 == 0 ? 0x40 | random.nextInt(16) : 0x60);
      bytes[1] = 0;
      bytes[6] = (byte) List.of(0, 43, 44, 51, 58).get(i % 5).intValue();
      assertThatThrownBy(() -> IpPacket.parse(bytes).message(IcmpTypes.DEFAULT))
          .isInstanceOf(MalformedException.class);
      assertThatThrownBy(() -> Message.parse(bytes)).isInstanceOf(MalformedException.class);
    }
  }
}
