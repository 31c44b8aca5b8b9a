package org.pathproof.bmp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.testkit.BmpMessages.announce;
import static org.pathproof.testkit.BmpMessages.initiation;
import static org.pathproof.testkit.BmpMessages.message;
import static org.pathproof.testkit.BmpMessages.peerDown;
import static org.pathproof.testkit.BmpMessages.peerUp;
import static org.pathproof.testkit.BmpMessages.routeMonitoring;
import static org.pathproof.testkit.BmpMessages.tlv;
import static org.pathproof.testkit.Octets.hex;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

/** Connections, framing and back-pressure, over real sockets. */
class BmpListenerTest extends ListenerFixture {
  private static final Peer PEER = Peer.global(IpAddress.parse("192.0.2.2"));
  private static final PathAttributes ATTRIBUTES =
      PathAttributes.of(AsPath.sequence(65003), PEER.address());

  private static Prefix prefix(int index) {
    return Prefix.of(IpAddress.ipv4(0x0a000000 + index), 32);
  }

  private static byte[] route(int index) {
    return announce(PEER, 65003, View.PRE, ATTRIBUTES, prefix(index));
  }

  private static byte[] routes(int count) {
    return Octets.concat(
        IntStream.range(0, count).mapToObj(BmpListenerTest::route).toArray(byte[][]::new));
  }

  private List<String> kinds() {
    return sink.events().stream().map(event -> event.getClass().getSimpleName()).toList();
  }

  @Test
  void routersAreToldApartBySourceAddress() throws IOException {
    try (Socket one = connect(ONE);
        Socket two = connect(TWO)) {
      one.getOutputStream().write(initiation("first", "a"));
      two.getOutputStream().write(initiation("sec\nond", "b"));
      assertThat(sink.awaitEvents(RouteEvent.Identity.class, 1))
          .containsExactly(new RouteEvent.Identity("first", "a"));
      assertThat(otherSink.awaitEvents(RouteEvent.Identity.class, 1).get(0).name())
          .startsWith("sec")
          .doesNotContain("\n");
      assertThat(listener.stats("two")).isEqualTo(new BmpStats(1, 1, 0, null));
    }
  }

  @Test
  void aMessageMayArriveByteByByte() throws IOException {
    try (Socket socket = connect(ONE)) {
      for (byte octet : routes(3)) {
        socket.getOutputStream().write(octet);
      }
      assertThat(sink.awaitEvents(RouteEvent.Announce.class, 3).get(2).routes())
          .containsExactly(new Nlri(prefix(2), 0));
    }
  }

  @Test
  void oneBadUpdateCostsOnlyThatMessage() throws IOException {
    byte[] bad = routeMonitoring(PEER, 65003, View.PRE, BgpMessages.message(2, hex("ffff 0000")));
    session(route(0), bad, message(0, hex("00")), route(1));
    assertThat(kinds()).containsExactly("Connected", "Announce", "Announce", "Disconnected");
    assertThat(listener.stats("one").badMessages()).isEqualTo(2);
  }

  @ParameterizedTest
  @CsvSource({
    "04 00000006 04, BMP version 4 is a draft",
    "47 45 54 20 2f 20, version 71",
    "03 00000005 00, claims 5 bytes",
    "03 00100001 00, claims 1048577 bytes",
    "03 ffffffff 00, claims 4294967295 bytes"
  })
  void lostFramingClosesTheConnection(String header, String reason) throws IOException {
    try (Socket socket = connect(ONE)) {
      socket.getOutputStream().write(Octets.concat(route(0), hex(header), route(1)));
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
    assertThat(sink.awaitEvents(RouteEvent.Disconnected.class, 1).get(0).reason()).contains(reason);
    assertThat(kinds()).containsExactly("Connected", "Announce", "Disconnected");
    assertThat(listener.stats("one").lastError()).contains(reason);
  }

  @Test
  void aMessageOfTheGreatestSizeIsRead() throws IOException {
    session(message(200, new byte[Limits.MESSAGE_BYTES - 6]), route(0));
    assertThat(kinds()).containsExactly("Connected", "Announce", "Disconnected");
  }

  @Test
  void terminationEndsTheConnectionWithItsReason() throws IOException {
    assertThat(session(message(5, tlv(0, "bye".getBytes(UTF_8)), tlv(1, hex("0002"))), route(0)))
        .isEqualTo("the router ended BMP: out of resources (bye)");
    assertThat(kinds()).containsExactly("Connected", "Disconnected");
  }

  @Test
  void aStrayConnectionFromTheRoutersAddressDoesNotCostTheRealOne() throws IOException {
    try (Socket real = connect(ONE)) {
      sink.awaitEvents(RouteEvent.Connected.class, 1);
      connect(ONE).close();
      try (Socket stray = connect(ONE)) {
        stray.getOutputStream().write("GET / HTTP/1.0\r\n\r\n".getBytes(UTF_8));
        assertThat(stray.getInputStream().read()).isEqualTo(-1);
      }
      real.getOutputStream().write(route(0));
      sink.awaitEvents(RouteEvent.Announce.class, 1);
      assertThat(kinds()).containsExactly("Connected", "Announce");
    }
  }

  @Test
  void aNewConnectionReplacesTheOldAndWhatItLeftUnread() throws IOException {
    try (Socket old = connect(ONE)) {
      sink.awaitEvents(RouteEvent.Connected.class, 1);
      sink.full = true;
      old.getOutputStream().write(route(0));
      sink.awaitEvents(RouteEvent.Announce.class, 1);
      old.getOutputStream().write(route(1));
      try (Socket fresh = connect(ONE)) {
        fresh.getOutputStream().write(route(2));
        sink.awaitEvents(RouteEvent.Connected.class, 2);
        sink.full = false;
        sink.resume.run();
      }
    }
    sink.awaitEvents(RouteEvent.Disconnected.class, 2);
    assertThat(kinds())
        .containsExactly(
            "Connected", "Announce", "Disconnected", "Connected", "Announce", "Disconnected");
    assertThat(sink.events(RouteEvent.Announce.class).get(1).routes())
        .containsExactly(new Nlri(prefix(2), 0));
  }

  @Test
  void aFullSinkStopsReadingAndLosesNothing() throws Exception {
    int count = 20_000;
    sink.full = true;
    CompletableFuture<Void> sender =
        CompletableFuture.runAsync(
            () -> {
              try (Socket socket = connect(ONE)) {
                socket.getOutputStream().write(routes(count));
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            });
    try (Socket other = connect(TWO)) {
      sink.awaitEvents(RouteEvent.Connected.class, 1);
      for (int batches = 1; sink.events(RouteEvent.Disconnected.class).isEmpty(); batches++) {
        // The other router shares the event loop: it is served, and shows that the loop has turned.
        other.getOutputStream().write(route(0));
        otherSink.awaitEvents(RouteEvent.Announce.class, batches);
        assertThat(sink.batches.size()).isEqualTo(batches);
        sink.resume.run();
        sink.awaitEvents(
            RouteEvent.class, sink.batches.stream().limit(batches).mapToInt(List::size).sum() + 1);
      }
    }
    sender.get(60, TimeUnit.SECONDS);
    assertThat(sink.batches).allMatch(batch -> batch.size() <= Limits.BATCH_EVENTS + 4);
    assertThat(
            sink.events(RouteEvent.Announce.class).stream()
                .map(a -> a.routes().get(0).prefix())
                .toList())
        .isEqualTo(IntStream.range(0, count).mapToObj(BmpListenerTest::prefix).toList());
  }

  @Test
  void closingTheListenerEndsItsConnections() throws IOException {
    try (Socket socket = connect(ONE)) {
      sink.awaitEvents(RouteEvent.Connected.class, 1);
      listener.close();
      assertThat(kinds()).containsExactly("Connected", "Disconnected");
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void damagedAndTruncatedStreamsNeverCauseAnInternalError() throws IOException {
    Random random = new Random(3);
    byte[] good =
        Octets.concat(
            initiation("r", "FRRouting 8.4.4"),
            peerUp(PEER, 65003, ONE, 65004),
            routes(3),
            peerDown(PEER, 65003));
    for (int round = 0; round < 200; round++) {
      byte[] stream = Arrays.copyOf(good, 1 + random.nextInt(good.length));
      if (round % 10 == 0) {
        random.nextBytes(stream);
      }
      for (int i = random.nextInt(6); i > 0; i--) {
        stream[random.nextInt(stream.length)] = (byte) random.nextInt();
      }
      assertThat(session(stream)).doesNotContain("internal error");
    }
    sink.batches.clear();
    assertThat(session(good)).isEqualTo("the router hung up");
    assertThat(sink.events(RouteEvent.Announce.class)).hasSize(3);
  }
}
