package org.pathproof.bgp.speaker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.ServerSocket;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

class ConnectingTest extends SpeakerFixture {
  @Test
  void theOpenOffersBothFamiliesRefreshWideAsAndAddPathButNoGracefulRestart() throws Exception {
    assertThat(connected(AS).read(1))
        .isEqualTo(
            BgpMessages.message(
                1,
                Octets.hex(
                    "04 fde8 00b4 c0000264 20 02 1e  0104 00010001  0104 00020001  0200  4104"
                        + " 0000fde84508 00010101 00020101")));
  }

  @Test
  void goesThroughTheStatesAndSaysCeaseOnClose() throws Exception {
    ScriptedPeer peer = connected(AS);
    awaitState("opensent");
    peer.confirm(OPEN);
    awaitState("openconfirm");
    peer.send(ScriptedPeer.KEEPALIVE);
    peer.table(Family.IPV4, Family.IPV6);

    speaker.close();

    assertThat(session.status().state()).isEqualTo("idle");
    assertThat(session.status().lastError()).isNull();
    assertThat(heard.events).containsExactly("established", "down: the speaker is closing");
    peer.expectNotification("0602");
  }

  @Test
  void keepsDiallingAndCountsTheFailures() throws Exception {
    SessionSettings settings = settings(AS, IpAddress.parse("127.0.0.9"), true, 0);
    session = speaker.add(settings, heard);

    eventually()
        .untilAsserted(
            () ->
                assertThat(session.status().lastError())
                    .contains(
                        "cannot connect from 127.0.0.3 to 127.0.0.9",
                        "refused",
                        "like this so far"));
    assertThat(heard.events).isEmpty();
  }

  @Test
  void sessionsShareAPortAndStrangersAreRefused() throws Exception {
    int port = freePort();
    IpAddress second = IpAddress.parse("127.0.0.4");
    session = speaker.add(settings(AS, REMOTE, false, port), heard);
    speaker
        .add(settings(AS, second, false, port), new Recorder())
        .announce(Routes.V4, Routes.VIA_V4);
    assertThat(session.status().state()).isEqualTo("active");

    dial(IpAddress.parse("127.0.0.5"), port).expectEnd();
    ScriptedPeer one = dial(REMOTE, port);
    ScriptedPeer two = dial(second, port);
    one.establish(OPEN);
    two.establish(OPEN);

    assertThat(one.table(Family.IPV4, Family.IPV6)).isEmpty();
    assertThat(two.table(Family.IPV4, Family.IPV6)).containsOnlyKeys(Routes.V4);
    assertThatThrownBy(() -> speaker.add(settings(AS, second, false, port), heard))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("already does");
  }

  @Test
  void aPortInUseIsAnError() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, LOCAL.toInetAddress())) {
      assertThatThrownBy(
              () -> speaker.add(settings(AS, REMOTE, false, taken.getLocalPort()), heard))
          .isInstanceOf(IOException.class)
          .hasMessageContainingAll("127.0.0.3 port " + taken.getLocalPort(), "in use");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "192.0.2.1, true, true",
    "192.0.2.1, true, false",
    "200.0.0.1, false, true",
    "200.0.0.1, false, false"
  })
  void aCollisionKeepsWhatTheHigherRouterIdDialled(
      String peerId, boolean oursStays, boolean oursFirst) throws Exception {
    int port = freePort();
    session = speaker.add(settings(AS, REMOTE, true, port), heard);
    ScriptedPeer ours = answer();
    ScriptedPeer theirs = dial(REMOTE, port);
    byte[] open = ScriptedPeer.with(OPEN, 180, peerId);

    (oursFirst ? ours : theirs).confirm(open);
    (oursFirst ? theirs : ours).read(1);
    (oursFirst ? theirs : ours).send(open);

    (oursStays ? theirs : ours).expectNotification("0607");
    (oursStays ? ours : theirs).send(ScriptedPeer.KEEPALIVE);
    (oursStays ? ours : theirs).table(Family.IPV4, Family.IPV6);
    assertThat(heard.events).containsExactly("established");
  }

  @Test
  void aNewConnectionReplacesAnUnfinishedOneButNotAnEstablishedOne() throws Exception {
    int port = freePort();
    session = speaker.add(settings(AS, REMOTE, false, port), heard);
    ScriptedPeer abandoned = dial(REMOTE, port);
    abandoned.read(1);
    dial(REMOTE, port).establish(OPEN);
    abandoned.expectNotification("0607");
    awaitState("established");

    dial(REMOTE, port).expectNotification("0607");

    assertThat(heard.events).containsExactly("established");
  }

  @Test
  void aSilentPeerIsDroppedAfterTheLowerHoldTime() throws Exception {
    ScriptedPeer peer = connected(AS);
    peer.establish(ScriptedPeer.with(OPEN, 3, "192.0.2.1"));
    peer.table(Family.IPV4, Family.IPV6);

    peer.expectNotification("0400");
    awaitError("the peer has sent nothing for 3 s");
  }

  @Test
  void settingsHideThePasswordAndRefuseOneThatIsTooLong() {
    assertThat(withPassword("sesame").toString()).contains("TCP-MD5").doesNotContain("sesame");
    assertThatThrownBy(() -> withPassword("x".repeat(81)))
        .hasMessage("r1: the password's length in bytes is 81, but must be 1 to 80");
  }

  private static SessionSettings withPassword(String password) {
    return new SessionSettings(
        "r1",
        AS,
        AS,
        ROUTER_ID,
        LOCAL,
        REMOTE,
        179,
        true,
        0,
        password,
        Duration.ZERO,
        Duration.ofSeconds(1));
  }
}
