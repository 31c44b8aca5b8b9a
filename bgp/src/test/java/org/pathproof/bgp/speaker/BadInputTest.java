package org.pathproof.bgp.speaker;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.argumentSet;
import static org.pathproof.testkit.BgpMessages.message;
import static org.pathproof.testkit.BgpMessages.nlri;
import static org.pathproof.testkit.BgpMessages.update;
import static org.pathproof.testkit.Octets.hex;

import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.testkit.BgpMessages;

class BadInputTest extends SpeakerFixture {
  private static final byte[] NOTHING = {};
  private static final String MARKER = "ff".repeat(16);
  private static final String GOOD = "40 01 01 00  40 02 00  40 03 04 c0000201 ";
  private static final Nlri ROUTE = new Nlri(Routes.V4, 0);

  static Stream<Arguments> inPlaceOfOpen() {
    return Stream.of(
        argumentSet(
            "another protocol", "GET / HTTP/1.1\r\nHost: x\r\n\r\n".getBytes(UTF_8), "0101"),
        argumentSet("OPEN with no body", message(1, NOTHING), "0102 0013"),
        argumentSet("version 3", message(1, hex("03 fde8 00b4 00000001 00")), "0201 0004"),
        argumentSet("wrong AS", BgpMessages.usualOpen(65001), "0202"),
        argumentSet("wrong 4-byte AS", BgpMessages.open(AS, BgpMessages.fourByteAs(70000)), "0202"),
        argumentSet("router id zero", ScriptedPeer.with(OPEN, 90, "0.0.0.0"), "0203"),
        argumentSet("our own router id", ScriptedPeer.with(OPEN, 90, "192.0.2.100"), "0203"),
        argumentSet("unknown parameter", message(1, hex("04 fde8 00b4 00000001 02 0100")), "0204"),
        argumentSet("hold time of 2 s", ScriptedPeer.with(OPEN, 2, "192.0.2.1"), "0206"),
        argumentSet(
            "no family in common",
            BgpMessages.open(AS, hex("01 04 0001 0080")),
            "0207 0104 00010001 0104 00020001"),
        argumentSet("capability cut short", BgpMessages.open(AS, hex("41 04 00")), "0200"),
        argumentSet("KEEPALIVE", ScriptedPeer.KEEPALIVE, "0501 04"),
        argumentSet("UPDATE", route(GOOD), "0501 02"));
  }

  @ParameterizedTest
  @MethodSource
  void inPlaceOfOpen(byte[] input, String notification) throws Exception {
    ScriptedPeer peer = connected(AS);
    peer.read(1);
    peer.send(input);

    peer.expectNotification(notification);
    awaitError("sent NOTIFICATION");
    assertThat(heard.events).isEmpty();
    answer().establish(OPEN);
    awaitState("established");
  }

  @Test
  void updateInPlaceOfTheFirstKeepalive() throws Exception {
    ScriptedPeer peer = connected(AS);
    peer.confirm(OPEN);
    peer.send(route(GOOD));

    peer.expectNotification("0502 02");
    assertThat(heard.routes).isEmpty();
  }

  static Stream<Arguments> endsTheSession() {
    return Stream.of(
        argumentSet("bad marker", hex("00".repeat(16) + "0013 04"), "0101"),
        argumentSet("length under 19", hex(MARKER + "0000 02"), "0102 0000"),
        argumentSet("length over 4096", hex(MARKER + "1001 02"), "0102 1001"),
        argumentSet("KEEPALIVE with a body", message(4, hex("00")), "0102 0014"),
        argumentSet("short UPDATE", message(2, hex("0000")), "0102 0015"),
        argumentSet("short ROUTE-REFRESH", message(5, hex("0001")), "0102 0015"),
        argumentSet("unknown type", message(9, NOTHING), "0103 09"),
        argumentSet("second OPEN", OPEN, "0503 01"),
        argumentSet("withdrawals overrun", message(2, hex("0009 0000")), "0301"),
        argumentSet("attributes overrun", message(2, hex("0000 0009")), "0301"),
        argumentSet("MP_UNREACH twice", route("80 0f 03 000201  80 0f 03 000201"), "0301"),
        argumentSet("unknown well-known attribute", route(GOOD + "40 63 01 07"), "0302 40630107"),
        argumentSet("short MP_REACH", route(GOOD + "80 0e 02 0002"), "0309 800e020002"),
        argumentSet("IPv6 prefix cut short", route("80 0f 04 000201 30"), "0309 800f0400020130"),
        argumentSet(
            "IPv6 next hop of 1 byte",
            route(GOOD + "80 0e 07 000201 01ff 00 00"),
            "0309 800e07 000201 01ff 00 00"),
        argumentSet("prefix length 33", update(NOTHING, hex(GOOD), hex("21 0a00000000")), "030a"));
  }

  @ParameterizedTest
  @MethodSource
  void endsTheSession(byte[] input, String notification) throws Exception {
    ScriptedPeer peer = established(OPEN);
    peer.send(input, route(GOOD));

    peer.expectNotification(notification);
    answer().establish(OPEN);
    eventually().until(() -> heard.events.size() == 3);
    assertThat(heard.events.get(1)).startsWith("down: ").contains("sent NOTIFICATION");
    assertThat(heard.routes).isEmpty();
  }

  static Stream<Arguments> isAWithdrawal() {
    return Stream.of(
        argumentSet("ORIGIN 3", "40 01 01 03  40 02 00  40 03 04 c0000201", "ORIGIN is 3"),
        argumentSet("no next hop", "40 01 01 00  40 02 00", "NEXT_HOP is missing"),
        argumentSet("empty AS segment", "40 01 01 00  40 02 02 0200  40 03 04 c0000201", "AS_PATH"),
        argumentSet("short LOCAL_PREF", GOOD + "40 05 01 00", "LOCAL_PREF has 1"),
        argumentSet("wrong flags", GOOD + "40 08 04 00000001", "COMMUNITIES has flags"),
        argumentSet("attribute overruns", GOOD + "c0 08 08 00", "overruns"));
  }

  @ParameterizedTest
  @MethodSource
  void isAWithdrawal(String attributes, String complaint) throws Exception {
    ScriptedPeer peer = established(OPEN);
    peer.send(route(GOOD));
    eventually().until(() -> heard.routes.containsKey(ROUTE));
    peer.send(route(attributes), route(attributes), route(attributes));

    awaitError("(3 like this so far)");
    assertThat(session.status().lastError()).contains("203.0.113.0/24", complaint);
    assertThat(heard.routes).isEmpty();
    assertThat(heard.events).containsExactly("established");
  }

  @Test
  void aBadAggregatorCostsOnlyItself() throws Exception {
    established(OPEN).send(route(GOOD + "c0 07 01 00"));

    awaitError("discarded an attribute: AGGREGATOR");
    assertThat(heard.routes).containsOnlyKeys(ROUTE);
  }

  @Test
  void ibgpAttributesFromAnotherAsAreDroppedEvenIfMalformed() throws Exception {
    ScriptedPeer peer = connected(65001);
    peer.establish(BgpMessages.usualOpen(65001));
    peer.send(route(GOOD + "40 05 01 00  80 09 04 01010101  80 0a 01 00"));

    eventually().until(() -> heard.routes.containsKey(ROUTE));
    assertThat(heard.routes.get(ROUTE))
        .isEqualTo(PathAttributes.of(AsPath.EMPTY, IpAddress.parse("192.0.2.1")));
  }

  @Test
  void routesOfAFamilyThatWasNotOfferedAreIgnored() throws Exception {
    ScriptedPeer peer = connected(AS);
    peer.establish(BgpMessages.open(AS, BgpMessages.fourByteAs(AS)));
    peer.send(BgpMessages.announce(Family.IPV6, Routes.VIA_V6, nlri(Routes.V6)));

    awaitError("ignored an UPDATE for IPv6");
    assertThat(heard.routes).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0602 03 610a62, 6/2 (administrative shutdown): 'a\\u000ab'",
    "0602 09 61, 6/2 (administrative shutdown)",
    "6363, 99/99 (unknown error)",
    "06, with no error code"
  })
  void aNotificationIsReportedAndNeverAnswered(String body, String words) throws Exception {
    ScriptedPeer peer = established(OPEN);
    peer.send(message(3, hex(body)));

    peer.expectEnd();
    awaitError(words);
  }

  @Test
  void aConnectionThatEndsInMidMessageLeavesNothingBehind() throws Exception {
    ScriptedPeer peer = established(OPEN);
    peer.send(Arrays.copyOf(route(GOOD), 25));
    peer.close();

    answer().establish(OPEN);
    eventually().until(() -> heard.events.size() == 3);
    assertThat(heard.events)
        .containsExactly("established", "down: the peer closed the connection", "established");
  }

  @Test
  void aListenerThatThrowsCostsTheConnectionOnly() throws Exception {
    heard.onAnnounced =
        () -> {
          throw new IllegalStateException("full");
        };
    ScriptedPeer peer = established(OPEN);
    peer.send(route(GOOD));

    peer.expectNotification("0600");
    awaitError("IllegalStateException: full");
    answer().establish(OPEN);
    awaitState("established");
  }

  private static byte[] route(String attributes) {
    return update(NOTHING, hex(attributes), nlri(Routes.V4));
  }
}
