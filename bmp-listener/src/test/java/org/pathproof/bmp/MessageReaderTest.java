package org.pathproof.bmp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.testkit.BmpMessages.announce;
import static org.pathproof.testkit.BmpMessages.endOfRib;
import static org.pathproof.testkit.BmpMessages.initiation;
import static org.pathproof.testkit.BmpMessages.message;
import static org.pathproof.testkit.BmpMessages.peerHeader;
import static org.pathproof.testkit.BmpMessages.peerUp;
import static org.pathproof.testkit.BmpMessages.tlv;
import static org.pathproof.testkit.BmpMessages.withdraw;
import static org.pathproof.testkit.Octets.concat;
import static org.pathproof.testkit.Octets.hex;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.testkit.BgpMessages;

class MessageReaderTest extends ReaderFixture {
  @Test
  void peersThatShareAnAddressAndAllViewsStayApart() throws BmpException {
    for (Peer.Type type :
        List.of(Peer.Type.GLOBAL, Peer.Type.RD_INSTANCE, Peer.Type.LOCAL_INSTANCE)) {
      for (View view : List.of(View.PRE, View.POST, View.OUT_PRE, View.OUT_POST)) {
        Peer peer =
            new Peer(type, type == Peer.Type.GLOBAL ? 0 : 7, IpAddress.parse("2001:db8::2"));
        assertThat(announced(announce(peer, PEER_AS, view, ATTRIBUTES, V4)))
            .isEqualTo(
                new RouteEvent.Announce(peer, PEER_AS, view, List.of(new Nlri(V4, 0)), ATTRIBUTES));
      }
    }
  }

  @Test
  void onLocRibTheTopFlagMeansFilteredAndTheAddressIsZero() throws BmpException {
    byte[] message = announce(LOC_RIB, OWN_AS, View.LOC, ATTRIBUTES, V4);
    message[FLAGS] = (byte) 0xc0;
    message[31] = 9;
    RouteEvent.Announce announce = announced(message);
    assertThat(announce.peer()).isEqualTo(LOC_RIB);
    assertThat(announce.view()).isEqualTo(View.LOC);
  }

  @Test
  void tlvsAfterTheUpdateAreIgnored() throws BmpException {
    byte[] update = BgpMessages.announce(Family.IPV4, ATTRIBUTES, BgpMessages.nlri(V4));
    assertThat(announced(monitored(concat(update, tlv(1, hex("0000"))))).routes())
        .containsExactly(new Nlri(V4, 0));
  }

  @Test
  void badAttributesWithReadableRoutesBecomeAWithdrawal() throws BmpException {
    read(monitored(BgpMessages.update(NONE, hex("400101 09 400200"), BgpMessages.nlri(V4))));
    assertThat(events)
        .containsExactly(
            new RouteEvent.Withdraw(PEER, PEER_AS, View.PRE, List.of(new Nlri(V4, 0))));
    assertThat(problems)
        .containsExactly(
            "withdrew the routes of an UPDATE of 192.0.2.2: ORIGIN is 9, but must be 0 to 2");
  }

  @ParameterizedTest
  @CsvSource({
    "0, 400206 0202 fdeb 5ba0 c01106 0201 00010000",
    "32, 400206 0202 fdeb 5ba0 c01106 0201 00010000",
    "32, 40020a 0202 0000fdeb 00010000"
  })
  void theAFlagMayBeWrongAndAs4PathIsMerged(byte flags, String path) throws BmpException {
    byte[] message =
        monitored(BgpMessages.update(NONE, hex("400101 00" + path), BgpMessages.nlri(V4)));
    message[FLAGS] = flags;
    assertThat(announced(message).attributes().asPath()).hasToString("65003 65536");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"400200 | ''", "400210 0301 00000001 0102 00000002 00000003 | (1) {2,3}"})
  void acceptsSetsConfederationsAndEmptyPaths(String attribute, String path) throws BmpException {
    byte[] update = BgpMessages.update(NONE, hex("400101 00" + attribute), BgpMessages.nlri(V4));
    assertThat(announced(monitored(update)).attributes().asPath()).hasToString(path);
  }

  @ParameterizedTest
  @CsvSource({
    "203.0.113.0/24,",
    "2001:db8::/32,",
    "2001:db8::/32, fe80::1",
    "203.0.113.0/24, 2001:db8::1"
  })
  void acceptsEmptyLinkLocalAndCrossFamilyNextHops(String prefix, String nextHop)
      throws BmpException {
    PathAttributes attributes =
        PathAttributes.of(AsPath.EMPTY, nextHop == null ? null : IpAddress.parse(nextHop));
    assertThat(
            announced(announce(PEER, PEER_AS, View.PRE, attributes, Prefix.parse(prefix)))
                .attributes())
        .isEqualTo(attributes);
  }

  @Test
  void acceptsRoutesWithNoInitiationPeerUpOrEndOfRib() throws BmpException {
    assertThat(announced(announce(PEER, PEER_AS, View.PRE, ATTRIBUTES, V4)).attributes())
        .isEqualTo(ATTRIBUTES);
  }

  @Test
  void acceptsRepeatedPeerUpsAndOpensWithNoBody() throws BmpException {
    byte[] empty = BgpMessages.message(1, NONE);
    read(peerUp(PEER, PEER_AS, LOCAL, OWN_AS), peerUp(PEER, PEER_AS, LOCAL, empty, empty));
    RouteEvent up = new RouteEvent.PeerUp(PEER, PEER_AS, LOCAL);
    assertThat(events).containsExactly(up, up);
    assertThat(problems).isEmpty();
  }

  @Test
  void aPeerUpSurvivesABadOpen() throws BmpException {
    read(peerUp(PEER, PEER_AS, LOCAL, BgpMessages.message(1, hex("04")), NONE));
    assertThat(events).containsExactly(new RouteEvent.PeerUp(PEER, PEER_AS, LOCAL));
    assertThat(problems).singleElement().asString().contains("ignored an OPEN");
  }

  @Test
  void acceptsPeerDownWithNoPeerUp() throws BmpException {
    read(
        message(
            2,
            peerHeader(PEER, PEER_AS, View.PRE),
            hex("03"),
            BgpMessages.message(3, hex("0602"))));
    assertThat(events)
        .containsExactly(
            new RouteEvent.PeerDown(
                PEER, PEER_AS, "closed by the neighbour with NOTIFICATION 6/2"));
  }

  @Test
  void acceptsWithdrawalsOfUnknownRoutesAndEndOfRib() throws BmpException {
    read(withdraw(PEER, PEER_AS, View.POST, V6), endOfRib(PEER, PEER_AS, View.POST, Family.IPV6));
    assertThat(events)
        .containsExactly(
            new RouteEvent.Withdraw(PEER, PEER_AS, View.POST, List.of(new Nlri(V6, 0))),
            new RouteEvent.EndOfRib(PEER, View.POST, Family.IPV6));
    assertThat(problems).isEmpty();
  }

  @Test
  void skipsUnknownFamiliesTypesAndStatistics() throws BmpException {
    byte[] unknownPeerType = announce(PEER, PEER_AS, View.PRE, ATTRIBUTES, V4);
    unknownPeerType[6] = 9;
    read(
        monitored(BgpMessages.update(NONE, hex("800f05 0019 46 ffff"), NONE)),
        message(99, hex("0102")),
        message(1, peerHeader(PEER, PEER_AS, View.PRE), hex("00000001"), tlv(9999, hex("01"))),
        unknownPeerType);
    assertThat(events).isEmpty();
    assertThat(problems).isEmpty();
  }

  @Test
  void timestampsChangeNothing() throws BmpException {
    byte[] message = announce(PEER, PEER_AS, View.PRE, ATTRIBUTES, V4);
    byte[] future = message.clone();
    Arrays.fill(future, 40, 48, (byte) 0xff);
    assertThat(announced(future)).isEqualTo(announced(message));
  }

  @Test
  void tooManyPeersEndTheConnection() throws BmpException {
    for (int i = 0; i < Limits.PEERS; i++) {
      read(endOfRib(Peer.global(IpAddress.ipv4(i)), PEER_AS, View.PRE, Family.IPV4));
    }
    assertThatThrownBy(() -> read(endOfRib(PEER, PEER_AS, View.PRE, Family.IPV4)))
        .hasMessageContaining("more than 100000 peers");
  }

  @Test
  void damagedMessagesNeverCostTheConnection() throws BmpException {
    Random random = new Random(4);
    List<byte[]> samples =
        List.of(
            initiation("edge", "FRRouting 8.4.4"),
            peerUp(PEER, PEER_AS, LOCAL, OWN_AS),
            announce(PEER, PEER_AS, View.PRE, path(OWN_AS, PEER_AS), V4),
            announce(LOC_RIB, OWN_AS, View.LOC, path(OWN_AS), V6),
            withdraw(PEER, PEER_AS, View.PRE, V6),
            message(
                2,
                peerHeader(PEER, PEER_AS, View.PRE),
                hex("01"),
                BgpMessages.message(3, hex("0602"))),
            message(5, tlv(0, hex("41")), tlv(1, hex("0000"))));
    for (int round = 0; round < 100_000; round++) {
      byte[] sample = samples.get(random.nextInt(samples.size()));
      byte[] message =
          Arrays.copyOf(
              sample, random.nextBoolean() ? sample.length : random.nextInt(7, sample.length));
      for (int i = random.nextInt(3); i > 0; i--) {
        message[random.nextInt(6, message.length)] =
            (byte) random.nextInt(random.nextBoolean() ? 256 : 8);
      }
      read(message);
    }
    assertThat(problems).isNotEmpty();
    assertThat(events).hasAtLeastOneElementOfType(RouteEvent.Announce.class);
  }
}
