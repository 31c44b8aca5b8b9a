package org.pathproof.bgp.speaker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.bgp.speaker.Routes.V4;
import static org.pathproof.bgp.speaker.Routes.V6;
import static org.pathproof.bgp.speaker.Routes.VIA_V4;
import static org.pathproof.bgp.speaker.Routes.VIA_V6;

import java.net.SocketException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.pathproof.bgp.Update;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

class SendingTest extends SpeakerFixture {
  /** Far more UPDATEs than the sockets' buffers hold. */
  private static final int FLOOD = 30_000;

  @Test
  void routesAreSentOnEachEstablishment() throws Exception {
    ScriptedPeer peer = connected(AS);
    session.announce(V4, VIA_V4);
    session.announce(V6, VIA_V6);
    assertThat(session.status().queued()).isZero();
    peer.establish(OPEN);
    assertThat(peer.table(Family.IPV4, Family.IPV6)).isEqualTo(Map.of(V4, VIA_V4, V6, VIA_V6));
    eventually()
        .untilAsserted(
            () ->
                assertThat(session.status())
                    .isEqualTo(new SessionStatus("established", 2, 0, false, 4, 0, null)));

    peer.close();
    peer = answer();
    session.withdraw(V4);
    peer.establish(OPEN);

    assertThat(peer.table(Family.IPV4, Family.IPV6)).isEqualTo(Map.of(V6, VIA_V6));
  }

  @Test
  void nothingIsSentForAnUnchangedOrUnknownRoute() throws Exception {
    ScriptedPeer peer = established(OPEN);
    session.announce(V4, VIA_V4);
    peer.update();

    session.announce(V4, Routes.via("192.0.2.1", 1));
    session.withdraw(Routes.numbered(1));
    session.announce(V6, VIA_V6);

    assertThat(peer.update().announced()).containsExactly(announcement(V6, VIA_V6));
  }

  @Test
  void aRefreshResendsThatFamilyOnly() throws Exception {
    ScriptedPeer peer = connected(AS);
    session.announce(V4, VIA_V4);
    session.announce(V6, VIA_V6);
    peer.establish(OPEN);
    peer.table(Family.IPV4, Family.IPV6);

    peer.send(refresh("0001 00 80"), refresh("0001 01 01"), refresh("0002 00 01"));

    assertThat(peer.update().announced()).containsExactly(announcement(V6, VIA_V6));
    session.withdraw(V6);
    assertThat(peer.update().withdrawn()).containsExactly(new Nlri(V6, 0));
  }

  @Test
  void anOldEbgpPeerGetsIpv4WithTwoByteAsNumbersAndNoLocalPreference() throws Exception {
    ScriptedPeer peer = connected(65001);
    peer.fourByteAs = false;
    session.announce(V4, VIA_V4);
    session.announce(V6, VIA_V6);
    peer.establish(BgpMessages.open(65001));

    Map<Prefix, PathAttributes> table = peer.table(Family.IPV4);

    assertThat(table).containsOnlyKeys(V4);
    assertThat(table.get(V4).asPath()).isEqualTo(VIA_V4.asPath());
    assertThat(table.get(V4).localPref()).isEqualTo(PathAttributes.ABSENT);
    awaitError("2001:db8:1::/48, so it is withdrawn: the peer has not activated IPv6");
  }

  @Test
  void aRouteThatCannotBeEncodedIsWithdrawnAndCounted() throws Exception {
    ScriptedPeer peer = established(OPEN);
    PathAttributes huge = VIA_V4.withAsPath(AsPath.sequence(LongStream.range(1, 1100).toArray()));
    for (PathAttributes bad : List.of(VIA_V6, PathAttributes.of(AsPath.EMPTY, null), huge)) {
      session.announce(V4, VIA_V4);
      assertThat(peer.update().announced()).containsExactly(announcement(V4, VIA_V4));
      session.announce(V4, bad);
      assertThat(peer.update().withdrawn()).containsExactly(new Nlri(V4, 0));
    }

    awaitError("over 4096 bytes (3 like this so far)");
    eventually().until(() -> session.status().advertised() == 0 && session.status().queued() == 0);
  }

  @Test
  void aWithdrawalOvertakesTheBacklogOfASlowPeer() throws Exception {
    ScriptedPeer peer = established(OPEN);
    session.announce(V4, VIA_V4);
    peer.update();
    flood();
    session.withdraw(V4);

    int before = 0;
    while (peer.update().withdrawn().isEmpty()) {
      before++;
    }

    assertThat(before).isLessThan(FLOOD / 2);
  }

  @Test
  void keepalivesFollowABurstEvenWithNoHoldTime() throws Exception {
    ScriptedPeer peer = connected(AS);
    flood();
    peer.establish(ScriptedPeer.with(OPEN, 0, "192.0.2.1"));
    assertThat(peer.table(Family.IPV4, Family.IPV6)).hasSize(FLOOD);

    for (int i = 0; i < 3; i++) {
      assertThat(peer.read(4)).isEqualTo(ScriptedPeer.KEEPALIVE);
    }
  }

  @Test
  void aPeerThatTalksButStopsReadingIsDropped() throws Exception {
    ScriptedPeer peer = connected(AS);
    flood();
    peer.establish(ScriptedPeer.with(OPEN, 3, "192.0.2.1"));

    eventually()
        .ignoreException(SocketException.class)
        .until(
            () -> {
              if (heard.events.size() > 1) {
                return true;
              }
              peer.send(ScriptedPeer.KEEPALIVE);
              return false;
            });

    assertThat(heard.events.get(1)).contains("stopped reading", "NOTIFICATION 8/0");
  }

  @Test
  void oneSpeakerHandsAnotherALargeTable() throws Exception {
    int size = 100_000;
    int kinds = 10;
    int port = freePort();
    speaker.add(settings(AS, REMOTE, false, port), heard);
    BgpSession upstream =
        speaker.add(
            new SessionSettings(
                "upstream",
                AS,
                AS,
                REMOTE,
                REMOTE,
                LOCAL,
                port,
                true,
                0,
                null,
                Duration.ZERO,
                Duration.ofSeconds(1)),
            new Recorder());
    List<PathAttributes> paths =
        IntStream.range(0, kinds).mapToObj(med -> Routes.via("192.0.2.1", med)).toList();
    for (int i = 0; i < size; i++) {
      upstream.announce(Routes.numbered(i), paths.get(i % kinds));
    }

    eventually().until(() -> heard.routes.size() == size && upstream.status().queued() == 0);
    assertThat(upstream.status().advertised()).isEqualTo(size);
    assertThat(heard.routes)
        .containsEntry(new Nlri(Routes.numbered(size - 1), 0), paths.get(kinds - 1));
  }

  private void flood() {
    for (int i = 0; i < FLOOD; i++) {
      session.announce(Routes.numbered(i), Routes.via("192.0.2.1", i));
    }
  }

  private static byte[] refresh(String body) {
    return BgpMessages.message(5, Octets.hex(body));
  }

  private static Update.Announcement announcement(Prefix prefix, PathAttributes attributes) {
    return new Update.Announcement(List.of(new Nlri(prefix, 0)), attributes);
  }
}
