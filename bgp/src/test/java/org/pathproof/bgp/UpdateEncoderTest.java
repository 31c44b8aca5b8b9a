package org.pathproof.bgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.testkit.BgpMessages.attribute;
import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

class UpdateEncoderTest {
  private static final Prefix V4 = Prefix.parse("203.0.113.0/24");
  private static final IpAddress HOP = IpAddress.parse("192.0.2.1");

  @Test
  void whatIsEncodedDecodesToTheSame() throws Exception {
    Random random = new Random(4271);
    UpdateDecoder decoder = UpdateDecoder.forSession();
    for (int round = 0; round < 2000; round++) {
      Family family = random.nextBoolean() ? Family.IPV4 : Family.IPV6;
      boolean wide = random.nextBoolean();
      boolean withdrawal = random.nextInt(4) == 0;
      PathAttributes attributes = randomAttributes(random, family);
      UpdateEncoder encoder =
          new UpdateEncoder(wide, attributes.localPref() != PathAttributes.ABSENT);
      if (withdrawal) {
        encoder.beginWithdrawal(family);
      } else {
        encoder.beginAnnouncement(family, attributes);
      }
      List<Nlri> routes = new ArrayList<>();
      boolean full = false;
      for (int left = 1 + random.nextInt(random.nextBoolean() ? 3 : 2000);
          left > 0 && !full;
          left--) {
        Prefix prefix =
            new Prefix(
                family, random.nextLong(), random.nextLong(), random.nextInt(family.bits() + 1));
        full = !encoder.add(prefix);
        if (!full) {
          routes.add(new Nlri(prefix, 0));
        }
      }
      byte[] message = finish(encoder);

      assertThat(message.length).isBetween(full ? 4096 - family.bytes() : 0, 4096);
      assertThat(decoder.decode(message, 0, message.length, UpdateFormat.of(wide, Set.of())))
          .isEqualTo(
              withdrawal
                  ? new Update(routes, List.of(), null, null)
                  : new Update(
                      List.of(), List.of(new Update.Announcement(routes, attributes)), null, null));
    }
  }

  @Test
  void attributesGoInTypeOrderLessTheNonTransitiveOnes() throws Exception {
    byte[] others =
        hex(
            "e0 63 01 07  80 09 04 01010101  80 0a 04 02020202  c0 10 08 0002000100000002  80 64 01"
                + " 00  40 06 00");
    PathAttributes attributes =
        new PathAttributes(
            2,
            AsPath.sequence(65001),
            HOP,
            5,
            200,
            List.of(0xffffff01),
            List.of(new LargeCommunity(1, 2, 3), new LargeCommunity(1, 2, 3)),
            bytes(others));

    assertThat(encode(attributes, true, true))
        .isEqualTo(
            update(
                "40 01 01 02  40 02 06 0201 0000fde9  40 03 04 c0000201  80 04 04 00000005",
                "40 05 04 000000c8  40 06 00  c0 08 04 ffffff01  c0 10 08 0002000100000002",
                "c0 20 0c 00000001 00000002 00000003  e0 63 01 07"));
  }

  @Test
  void aTwoByteSpeakerGetsAsTransAndTheTrueNumbersAside() throws Exception {
    PathAttributes attributes =
        withOthers(hex("c0 07 08 00010000 01020304")).withAsPath(AsPath.sequence(65001, 0x20000));

    assertThat(encode(attributes, false, false))
        .isEqualTo(
            update(
                "40 01 01 00  40 02 06 0202 fde9 5ba0  40 03 04 c0000201  c0 07 06 5ba0 01020304",
                "c0 11 0a 0202 0000fde9 00020000  c0 12 08 00010000 01020304"));
  }

  @Test
  void ibgpAlwaysHasLocalPreference() throws Exception {
    assertThat(encode(PathAttributes.of(AsPath.EMPTY, HOP), true, true))
        .isEqualTo(update("40 01 01 00  40 02 00  40 03 04 c0000201  40 05 04 00000064"));
  }

  @ParameterizedTest
  @CsvSource({
    "c0 63 05 00, cut short",
    "40 63 00, not marked optional",
    "c0 10 01 00, EXTENDED_COMMUNITIES has 1",
    "c0 07 02 0000, AGGREGATOR has 2",
    "c0 0e 00, MP_REACH_NLRI has flags"
  })
  void malformedLeftoversAreNeverSent(String others, String complaint) {
    assertThatThrownBy(() -> encode(withOthers(hex(others)), true, true))
        .isInstanceOf(UnencodableException.class)
        .hasMessageContaining(complaint);
  }

  @Test
  void aMessageMayHaveExactly4096Bytes() throws Exception {
    assertThat(encode(withOthers(attribute(0xc0, 99, new byte[4051])), true, false)).hasSize(4096);

    UpdateEncoder encoder = new UpdateEncoder(true, false);
    encoder.beginAnnouncement(Family.IPV4, withOthers(attribute(0xc0, 99, new byte[4052])));
    assertThat(encoder.add(V4)).isFalse();
  }

  private static PathAttributes randomAttributes(Random random, Family family) {
    AsPath.Builder path = new AsPath.Builder();
    if (random.nextInt(8) == 0) {
      path.segment(AsPath.CONFED_SEQUENCE).add(64512);
    }
    for (int segments = random.nextInt(3); segments > 0; segments--) {
      boolean set = random.nextInt(4) == 0;
      path.segment(set ? AsPath.SET : AsPath.SEQUENCE);
      for (int count = !set && random.nextInt(20) == 0 ? 260 : 1 + random.nextInt(5);
          count > 0;
          count--) {
        path.add(randomAs(random));
      }
    }
    // In the order in which the decoder leaves them.
    byte[] others =
        concat(
            random.nextBoolean() ? attribute(0x40, 6, new byte[0]) : new byte[0],
            random.nextBoolean()
                ? attribute(0xe0, 200, new byte[random.nextInt(300)])
                : new byte[0],
            random.nextBoolean()
                ? attribute(0xc0, 7, new Octets().u32(randomAs(random)).u32(7).toArray())
                : new byte[0]);
    return new PathAttributes(
        random.nextInt(3),
        path.build(),
        family == Family.IPV4
            ? IpAddress.ipv4(random.nextInt() | 1)
            : IpAddress.ipv6(random.nextLong(), 1),
        random.nextBoolean() ? PathAttributes.ABSENT : random.nextLong(1L << 32),
        random.nextBoolean() ? PathAttributes.ABSENT : random.nextLong(1L << 32),
        random.ints(random.nextInt(80)).boxed().toList(),
        random
            .ints(random.nextInt(4))
            .mapToObj(word -> new LargeCommunity(word, -word, 1))
            .toList(),
        bytes(others));
  }

  private static long randomAs(Random random) {
    return random.nextLong(1, random.nextBoolean() ? 20_000 : 1L << 32);
  }

  private static PathAttributes withOthers(byte[] others) {
    return new PathAttributes(
        0, AsPath.EMPTY, HOP, PathAttributes.ABSENT, 300, List.of(), List.of(), bytes(others));
  }

  private static Bytes bytes(byte[] array) {
    return Bytes.copyOf(array, 0, array.length);
  }

  private static byte[] update(String... attributes) {
    return BgpMessages.update(new byte[0], hex(String.join("", attributes)), BgpMessages.nlri(V4));
  }

  private static byte[] encode(PathAttributes attributes, boolean wide, boolean internal)
      throws UnencodableException {
    UpdateEncoder encoder = new UpdateEncoder(wide, internal);
    encoder.beginAnnouncement(Family.IPV4, attributes);
    assertThat(encoder.add(V4)).isTrue();
    return finish(encoder);
  }

  private static byte[] finish(UpdateEncoder encoder) {
    ByteBuffer out = ByteBuffer.allocate(8192);
    encoder.finish(out);
    return Arrays.copyOf(out.array(), out.position());
  }
}
