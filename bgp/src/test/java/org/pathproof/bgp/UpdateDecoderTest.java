package org.pathproof.bgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.testkit.BgpMessages.announce;
import static org.pathproof.testkit.BgpMessages.attribute;
import static org.pathproof.testkit.BgpMessages.mpReach;
import static org.pathproof.testkit.BgpMessages.mpUnreach;
import static org.pathproof.testkit.BgpMessages.nlri;
import static org.pathproof.testkit.BgpMessages.update;
import static org.pathproof.testkit.BgpMessages.withdraw;
import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.testkit.Octets;

class UpdateDecoderTest {
  private static final byte[] NONE = {};
  private static final Prefix V4 = Prefix.parse("203.0.113.0/24");
  private static final Prefix V6 = Prefix.parse("2001:db8:1::/48");
  private static final String ORIGIN = "400101 00";
  private static final String NEXT_HOP = "400304 c0000201";
  private static final byte[] BASIC = hex(ORIGIN + "400206 0201 0000fde9");
  private static final UpdateFormat FOUR_BYTE = UpdateFormat.of(true, Set.of());
  private static final UpdateFormat TWO_BYTE = UpdateFormat.of(false, Set.of());

  private final UpdateDecoder decoder = UpdateDecoder.forSession();

  private Update decode(byte[] message, UpdateFormat format) throws BgpException {
    return decoder.decode(message, 0, message.length, format);
  }

  private PathAttributes attributesOf(byte[] message, UpdateFormat format) throws BgpException {
    Update update = decode(message, format);
    assertThat(update.fault()).isNull();
    return update.announced().get(0).attributes();
  }

  /** One decoder sees far more attribute lists than its cache has slots, and some twice. */
  @Test
  void randomRoutesSurviveEncodingAndDecoding() throws BgpException {
    Random random = new Random(1);
    for (int round = 0; round < 20_000; round++) {
      Family family = random.nextBoolean() ? Family.IPV4 : Family.IPV6;
      PathAttributes attributes = randomAttributes(new Random(random.nextInt(8000)), family);
      boolean pathIds = random.nextBoolean();
      List<Nlri> routes = new ArrayList<>();
      Octets field = new Octets();
      for (int i = random.nextInt(3); i >= 0; i--) {
        Prefix prefix =
            new Prefix(
                family, random.nextLong(), random.nextLong(), random.nextInt(family.bits() + 1));
        Nlri route = new Nlri(prefix, pathIds ? random.nextInt() : 0);
        routes.add(route);
        field.bytes(pathIds ? nlri(route.pathId(), prefix) : nlri(prefix));
      }
      UpdateFormat format = UpdateFormat.of(true, pathIds ? Set.of(family) : Set.of());
      assertThat(decode(announce(family, attributes, field.toArray()), format))
          .isEqualTo(
              new Update(
                  List.of(), List.of(new Update.Announcement(routes, attributes)), null, null));
      assertThat(decode(withdraw(family, field.toArray()), format))
          .isEqualTo(new Update(routes, List.of(), null, null));
    }
  }

  private static PathAttributes randomAttributes(Random random, Family family) {
    AsPath.Builder path = new AsPath.Builder();
    for (int segments = random.nextInt(4); segments > 0; segments--) {
      path.segment(1 + random.nextInt(4));
      random.longs(1 + random.nextInt(4), 1, 1L << 32).forEach(path::add);
    }
    byte[] unknown =
        random.nextBoolean() ? NONE : attribute(0xc0, 200, new byte[random.nextInt(600)]);
    return new PathAttributes(
        random.nextInt(3),
        path.build(),
        family == Family.IPV4 && random.nextBoolean()
            ? IpAddress.ipv4(random.nextInt() | 1)
            : IpAddress.ipv6(random.nextLong(), 1),
        random.nextBoolean() ? PathAttributes.ABSENT : random.nextLong(1L << 32),
        random.nextBoolean() ? PathAttributes.ABSENT : random.nextLong(1L << 32),
        random.ints(random.nextInt(3)).boxed().toList(),
        random.ints(random.nextInt(3)).mapToObj(i -> new LargeCommunity(-1, 0, i)).toList(),
        Bytes.copyOf(unknown, 0, unknown.length));
  }

  @Test
  void repeatedAttributesShareOneInstanceWhateverTheRoutes() throws BgpException {
    PathAttributes attributes =
        PathAttributes.of(AsPath.sequence(1), IpAddress.parse("2001:db8::1"));
    assertThat(attributesOf(announce(Family.IPV6, attributes, nlri(V6)), FOUR_BYTE))
        .isSameAs(
            attributesOf(announce(Family.IPV6, attributes, nlri(V6.half(true), V6)), FOUR_BYTE));
  }

  @Test
  void theCacheTellsWidthsAndCorrectionsApart() throws BgpException {
    byte[] message =
        update(NONE, hex(ORIGIN + NEXT_HOP + "40020a 0202 0001 0002 0101 0003"), nlri(V4));
    UpdateFormat corrected =
        new UpdateFormat(
            false, TWO_BYTE.ipv4(), TWO_BYTE.ipv6(), a -> a.withAsPath(a.asPath().withoutFirst()));
    assertThat(attributesOf(message, FOUR_BYTE).asPath()).hasToString("65538 16842755");
    assertThat(attributesOf(message, TWO_BYTE).asPath()).hasToString("1 2 {3}");
    assertThat(attributesOf(message, corrected).asPath()).hasToString("2 {3}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0203 0001 5ba0 0003 | 0202 00010000 00000003 | 1 65536 3",
        "0201 5ba0 | 0202 00010000 00000003 | 23456",
        "0301 0009 0201 5ba0 | 0201 00010000 | (9) 65536",
        "0202 0001 5ba0 | 0301 00000009 0201 00010000 | 1 65536",
        "0201 0001 0102 5ba0 0003 | 0102 00010000 00000003 | 1 {65536,3}",
        "0102 0001 0002 0201 5ba0 | 0201 00010000 | {1,2} 65536"
      })
  void mergesAs4Path(String path, String as4Path, String merged) throws BgpException {
    byte[] attributes =
        concat(
            hex(ORIGIN + NEXT_HOP),
            attribute(0x40, 2, hex(path)),
            attribute(0xc0, 17, hex(as4Path)));
    PathAttributes decoded = attributesOf(update(NONE, attributes, nlri(V4)), TWO_BYTE);
    assertThat(decoded.asPath()).hasToString(merged);
    assertThat(decoded.others()).isEqualTo(Bytes.EMPTY);
  }

  @ParameterizedTest
  @CsvSource({"5ba0, 65536, c0070800010000c0000202", "0007, 23456, c0070800000007c0000201"})
  void anOldAggregatorOverrulesTheAs4Attributes(String asn, String path, String aggregator)
      throws BgpException {
    String as4 = "c01106 0201 00010000 c01208 00010000 c0000202";
    byte[] attributes = hex(ORIGIN + NEXT_HOP + "400204 0201 5ba0 c00706" + asn + "c0000201" + as4);
    PathAttributes decoded = attributesOf(update(NONE, attributes, nlri(V4)), TWO_BYTE);
    assertThat(decoded.asPath()).hasToString(path);
    assertThat(decoded.others()).hasToString(aggregator);
  }

  @Test
  void as4PathFromAFourByteSpeakerIsIgnored() throws BgpException {
    byte[] attributes = concat(BASIC, hex(NEXT_HOP + "c01106 0201 00010000"));
    assertThat(attributesOf(update(NONE, attributes, nlri(V4)), FOUR_BYTE).asPath())
        .hasToString("65001");
  }

  @ParameterizedTest
  @CsvSource({"2001:db8::1, fe80::1, 2001:db8::1", "::, fe80::1, fe80::1"})
  void prefersTheGlobalNextHop(String global, String linkLocal, String expected)
      throws BgpException {
    byte[] nextHop =
        concat(IpAddress.parse(global).toBytes(), IpAddress.parse(linkLocal).toBytes());
    byte[] message = update(NONE, concat(BASIC, mpReach(Family.IPV6, nextHop, nlri(V6))), NONE);
    assertThat(attributesOf(message, FOUR_BYTE).nextHop()).hasToString(expected);
  }

  @Test
  void oneMessageCanUseAllFourRouteFields() throws BgpException {
    byte[] reach = mpReach(Family.IPV6, IpAddress.parse("2001:db8::1").toBytes(), nlri(V6));
    byte[] attributes =
        concat(mpUnreach(Family.IPV6, nlri(V6.half(true))), BASIC, reach, hex(NEXT_HOP));
    Update update = decode(update(nlri(V4.half(true)), attributes, nlri(V4)), FOUR_BYTE);
    assertThat(update.withdrawn())
        .extracting(Nlri::prefix)
        .containsExactly(V4.half(true), V6.half(true));
    assertThat(update.announced())
        .extracting(a -> a.routes().get(0).prefix() + " via " + a.attributes().nextHop())
        .containsExactly(V4 + " via 192.0.2.1", V6 + " via 2001:db8::1");
  }

  @ParameterizedTest
  @EnumSource(Family.class)
  void recognisesEndOfRib(Family family) throws BgpException {
    assertThat(decode(withdraw(family, NONE), FOUR_BYTE))
        .isEqualTo(new Update(List.of(), List.of(), family, null));
  }

  @ParameterizedTest
  @ValueSource(strings = {"800f03 0001 80", "800f05 0019 46 ffff", "800e08 0002 04 01 ff 00 ffff"})
  void skipsOtherFamilies(String attribute) throws BgpException {
    assertThat(decode(update(NONE, hex(attribute), NONE), FOUR_BYTE))
        .isEqualTo(new Update(List.of(), List.of(), null, null));
  }

  @Test
  void clearsTrailingBits() throws BgpException {
    assertThat(decode(withdraw(Family.IPV4, hex("16 cb0073")), FOUR_BYTE).withdrawn())
        .containsExactly(new Nlri(Prefix.parse("203.0.112.0/22"), 0));
  }

  @Test
  void readsExtendedMessages() throws BgpException {
    PathAttributes attributes =
        PathAttributes.of(
            AsPath.sequence(LongStream.range(1, 700).toArray()), IpAddress.parse("192.0.2.1"));
    Prefix[] prefixes = new Prefix[15_000];
    Arrays.setAll(prefixes, i -> Prefix.of(IpAddress.ipv4(0x0a000000 + (i << 8)), 24));
    Update.Announcement announced =
        decode(announce(Family.IPV4, attributes, nlri(prefixes)), FOUR_BYTE).announced().get(0);
    assertThat(announced.attributes()).isEqualTo(attributes);
    assertThat(announced.routes().stream().map(Nlri::prefix).toList()).isEqualTo(List.of(prefixes));
  }

  @Test
  void dropsRepeatedLargeCommunities() throws BgpException {
    byte[] attributes =
        concat(BASIC, hex(NEXT_HOP + "c02018" + "000000010000000200000003".repeat(2)));
    assertThat(attributesOf(update(NONE, attributes, nlri(V4)), FOUR_BYTE).largeCommunities())
        .containsExactly(new LargeCommunity(1, 2, 3));
  }
}
