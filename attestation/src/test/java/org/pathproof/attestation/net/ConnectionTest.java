package org.pathproof.attestation.net;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.security.KeyPair;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.pathproof.attestation.Ledger;
import org.pathproof.attestation.PathClaim;
import org.pathproof.attestation.Vouchers;
import org.pathproof.attestation.wire.Frames;
import org.pathproof.attestation.wire.Hello;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.net.NewKeys;
import org.pathproof.net.Pem;
import org.pathproof.testkit.Octets;

class ConnectionTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final KeyPair KEYS = AsKeys.pair(NewKeys.generate().getPrivate());
  private static final Prefix P = Prefix.parse("203.0.113.0/24");
  private static final AsPath PATH = AsPath.sequence(1, 9);
  private static final List<PathClaim> CLAIMS = List.of(new PathClaim(PATH, false));

  private final Ledger ledger = new Ledger();
  private final Vouchers vouchers = new Vouchers(prefixes -> {});
  private final List<AutoCloseable> started = new ArrayList<>();
  private volatile Set<Bytes> trusted =
      Set.of(AsKeys.parsePublic(Pem.encode("PUBLIC KEY", KEYS.getPublic().getEncoded())));

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable part : started) {
      part.close();
    }
  }

  private AttestationServer serve(int port, Duration lifetime, String client) throws IOException {
    AttestationServer server =
        new AttestationServer(
            new AttestationServer.Settings(
                new InetSocketAddress(LOOPBACK, port),
                1,
                KEYS,
                lifetime,
                Map.of(IpAddress.parse(client), Set.of(2L)),
                Map.of(2L, ledger, 3L, ledger)));
    started.add(server);
    return server;
  }

  private AttestationServer serve() throws IOException {
    return serve(0, Duration.ofDays(1), "127.0.0.1");
  }

  private AttestationClient fetch(int port, long localAs) {
    AttestationClient client =
        new AttestationClient(
            new AttestationClient.Settings(
                new InetSocketAddress(LOOPBACK, port),
                1,
                localAs,
                () -> trusted,
                System::currentTimeMillis),
            vouchers);
    started.add(client);
    return client;
  }

  private void until(BooleanSupplier condition) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .until(
            () -> {
              ledger.setComplete(true);
              return condition.getAsBoolean();
            });
  }

  private void untilProblem(AttestationClient client, String text) {
    until(() -> String.valueOf(client.status().problem()).contains(text));
    assertThat(vouchers.completeAt()).isZero();
  }

  @Test
  void sendsEverythingInBatchesThenChangesAndStartsAnewAfterABreak() throws IOException {
    IntStream.range(0, 30_000)
        .forEach(i -> ledger.put(Prefix.of(IpAddress.ipv4(i << 8), 24), CLAIMS));
    AttestationServer server = serve();
    AttestationClient client = fetch(server.port(), 2);
    until(() -> vouchers.completeAt() != 0);
    assertThat(vouchers.size()).isEqualTo(30_000);
    assertThat(client.status().batches()).isLessThan(300);
    ledger.put(P, CLAIMS);
    ledger.put(Prefix.parse("0.0.1.0/24"), List.of());
    until(() -> vouchers.find(P, PATH) != null && vouchers.size() == 30_000);

    server.close();
    until(() -> vouchers.completeAt() == 0);
    ledger.put(P, List.of());
    assertThat(vouchers.find(P, PATH)).isNotNull();
    serve(server.port(), Duration.ofDays(1), "127.0.0.1");
    until(() -> vouchers.completeAt() != 0);
    assertThat(vouchers.size()).isEqualTo(29_999);
  }

  @Test
  void attestationsAreRenewedWhileTheSignerLivesAndExpireAfter() throws IOException {
    ledger.put(P, CLAIMS);
    AttestationServer server = serve(0, Duration.ofSeconds(2), "127.0.0.1");
    fetch(server.port(), 2);
    until(() -> vouchers.size() == 1);
    long firstExpired = System.currentTimeMillis() + 2_500;
    until(() -> vouchers.completeAt() > firstExpired && vouchers.size() == 1);
    server.close();
    until(() -> vouchers.size() == 0);
  }

  @Test
  void aRevokedKeyTakesItsAttestationsWithIt() throws IOException {
    ledger.put(P, CLAIMS);
    AttestationClient client = fetch(serve().port(), 2);
    until(() -> vouchers.size() == 1);
    trusted = Set.of(AsKeys.info(NewKeys.generate().getPublic()));
    untilProblem(client, "neither a router key of AS1");
    assertThat(vouchers.size()).isZero();
  }

  @Test
  void onlyANeighborIsServedAndOnlyAsItself() throws IOException {
    ledger.put(P, CLAIMS);
    untilProblem(fetch(serve().port(), 3), "nothing is attested to AS3");
    AttestationServer forAnother = serve(0, Duration.ofDays(1), "127.0.0.9");
    fetch(forAnother.port(), 2);
    until(() -> forAnother.status().refused() > 0);
    assertThat(vouchers.size()).isZero();
  }

  private static List<byte[]> badFrames() {
    byte[] random = new byte[200];
    new Random(1).nextBytes(random);
    return List.of(
        Octets.hex("0000"),
        Octets.hex("00000016 0101 00"),
        Octets.hex("7fffffff"),
        Octets.hex("00000002 0901"),
        Octets.concat(Octets.hex("000000ca 0102"), random),
        random);
  }

  @Test
  void theSignerCountsAndDropsBadMessages() throws Exception {
    AttestationServer server = serve();
    for (byte[] frame : badFrames()) {
      long before = server.status().dropped();
      try (SSLSocket socket = dial(server)) {
        socket.getOutputStream().write(frame);
        socket.shutdownOutput();
        until(() -> server.status().dropped() == before + 1);
      }
    }
    fetch(server.port(), 2);
    until(() -> vouchers.completeAt() != 0);
  }

  private SSLSocket dial(AttestationServer server) throws Exception {
    SSLSocket socket =
        (SSLSocket)
            Tls.forReceiver(1, trusted).getSocketFactory().createSocket(LOOPBACK, server.port());
    started.add(socket);
    return socket;
  }

  @Test
  void theOldestOfFiveConnectionsGivesWayAndASilentOneIsClosed() throws Exception {
    AttestationServer server = serve();
    SSLSocket oldest = dial(server);
    oldest.getOutputStream().write(Frames.frame(Hello.fresh(2).encode()));
    oldest.setSoTimeout(30_000);
    for (int i = 0; i < 4; i++) {
      dial(server).startHandshake();
    }
    assertThat(oldest.getInputStream().readAllBytes()).isNotEmpty();
    assertThat(server.status().connections()).isEqualTo(4);
    until(() -> server.status().connections() == 0);
    assertThat(server.status().dropped()).isZero();
  }

  @Test
  void whatIsNotTlsCountsOnce() throws Exception {
    AttestationServer server = serve();
    for (String text : List.of("GET / HTTP/1.1\r\n\r\n", "")) {
      long before = server.status().dropped();
      try (Socket socket = new Socket(LOOPBACK, server.port())) {
        socket.getOutputStream().write(text.getBytes(UTF_8));
      }
      until(() -> server.status().dropped() > before);
    }
    server.close();
    assertThat(server.status().dropped()).isEqualTo(2);
  }

  @Test
  void theReceiverCountsAndDropsBadMessages() throws Exception {
    for (byte[] frame : badFrames()) {
      try (ServerSocket listener =
              Tls.forSigner(KEYS, 1).getServerSocketFactory().createServerSocket(0, 5, LOOPBACK);
          AttestationClient client = fetch(listener.getLocalPort(), 2);
          Socket socket = listener.accept()) {
        Frames.read(socket.getInputStream(), Hello.BYTES);
        socket.getOutputStream().write(frame);
        socket.shutdownOutput();
        until(() -> client.status().dropped() == 1);
      }
    }
    assertThat(List.of((long) vouchers.size(), vouchers.completeAt())).containsOnly(0L);
  }
}
