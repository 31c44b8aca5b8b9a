package org.pathproof.bgp.speaker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.bgp.speaker.Routes.V4;
import static org.pathproof.bgp.speaker.Routes.V6;
import static org.pathproof.bgp.speaker.Routes.VIA_V4;
import static org.pathproof.bgp.speaker.Routes.VIA_V6;
import static org.pathproof.testkit.BgpMessages.ADD_PATH_SEND;
import static org.pathproof.testkit.BgpMessages.addPath;
import static org.pathproof.testkit.BgpMessages.announce;
import static org.pathproof.testkit.BgpMessages.nlri;
import static org.pathproof.testkit.BgpMessages.withdraw;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

class ReceivingTest extends SpeakerFixture {
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void addPathHoldsPerFamily(boolean forIpv6) throws Exception {
    ScriptedPeer peer =
        established(
            BgpMessages.usualOpen(
                AS,
                addPath(Family.IPV4, ADD_PATH_SEND),
                addPath(Family.IPV6, forIpv6 ? ADD_PATH_SEND : BgpMessages.ADD_PATH_RECEIVE)));
    byte[] script =
        Octets.concat(
            announce(Family.IPV4, VIA_V4, Octets.concat(nlri(1, V4), nlri(2, V4))),
            announce(Family.IPV6, VIA_V6, forIpv6 ? nlri(7, V6) : nlri(V6)),
            withdraw(Family.IPV4, nlri(1, V4)),
            withdraw(Family.IPV4, nlri()),
            withdraw(Family.IPV6, nlri()));
    for (byte octet : script) {
      peer.send(new byte[] {octet});
    }

    eventually().until(() -> session.status().updatesReceived() == 5);
    assertThat(heard.routes)
        .isEqualTo(Map.of(new Nlri(V4, 2), VIA_V4, new Nlri(V6, forIpv6 ? 7 : 0), VIA_V6));
    assertThat(heard.events).containsExactly("established", "end of IPv4", "end of IPv6");
    assertThat(session.status().addPath()).isEqualTo(forIpv6);
  }

  @Test
  void aListenerThatPausesAtEveryFlushGetsEverythingInBoundedSteps() throws Exception {
    AtomicInteger calls = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    heard.onAnnounced = () -> most.accumulateAndGet(calls.incrementAndGet(), Math::max);
    heard.onFlush =
        resume -> {
          if (calls.getAndSet(0) == 0) {
            return true;
          }
          resume.run();
          return false;
        };
    PathAttributes small = PathAttributes.of(AsPath.EMPTY, VIA_V4.nextHop());

    established(OPEN)
        .send(
            IntStream.range(0, 30_000)
                .mapToObj(i -> announce(Family.IPV4, small, nlri(Routes.numbered(i))))
                .toArray(byte[][]::new));

    eventually().until(() -> heard.routes.size() == 30_000 && calls.get() == 0);
    assertThat(most.get()).isLessThanOrEqualTo(1024);
  }

  @Test
  void whilePausedNothingIsReadButKeepalivesGoOutAndTheHoldTimerWaits() throws Exception {
    AtomicReference<Runnable> paused = new AtomicReference<>();
    heard.onFlush = resume -> !paused.compareAndSet(null, resume);
    ScriptedPeer peer = established(ScriptedPeer.with(OPEN, 3, "192.0.2.1"));
    peer.send(announce(Family.IPV4, VIA_V4, nlri(V4)));

    // They come a second apart, so these outlast the hold time.
    for (int i = 0; i < 4; i++) {
      peer.read(4);
    }
    assertThat(heard.routes).isEmpty();
    AtomicInteger announcements = new AtomicInteger();
    heard.onAnnounced = announcements::incrementAndGet;
    paused.get().run();

    eventually().until(() -> announcements.get() == 1);
  }

  @Test
  void aHangUpIsNoticedWhilePaused() throws Exception {
    heard.onFlush = resume -> false;
    established(OPEN).close();

    awaitError("the peer closed the connection");
    assertThat(heard.events).containsExactly("established", "down: the peer closed the connection");
  }
}
