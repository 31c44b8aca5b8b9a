package org.pathproof.rpki.rp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.rpki.ca.Fixtures.DAY;
import static org.pathproof.rpki.ca.Fixtures.NOW;
import static org.pathproof.rpki.ca.Fixtures.OID;
import static org.pathproof.rpki.ca.Fixtures.RPV;
import static org.pathproof.rpki.ca.Fixtures.YEAR;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.Aspa;
import org.pathproof.model.IpAddress;
import org.pathproof.model.WholeFile;
import org.pathproof.rpki.ca.CertificateAuthority;
import org.pathproof.rpki.ca.Fixtures;
import org.pathproof.rpki.object.RsyncUri;
import org.pathproof.testkit.Requirements;

/** The limits, scaled down, against servers on loopback. */
class LimitsTest {
  private static final InetAddress LOOPBACK = IpAddress.parse("127.0.0.1").toInetAddress();
  private static final Duration LONG = Duration.ofMinutes(1);
  private static final Duration SHORT = Duration.ofMillis(200);
  private static final int MANY = 1_000_000;

  @TempDir Path dir;
  private final List<String> requests = new CopyOnWriteArrayList<>();
  private HttpServer web;
  private ServerSocket rsync;
  private CertificateAuthority ca;

  @BeforeEach
  void start() throws IOException {
    web = HttpServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    web.createContext("/", this::serve);
    web.start();
    rsync = new ServerSocket(0, 5, LOOPBACK);
    new Thread(this::hangUpOnRsync).start();
    ca =
        Fixtures.newCa(
            dir, "rsync://127.0.0.1:" + rsync.getLocalPort() + "/repo/", url("/rrdp/").toString());
    ca.issueRpv(RPV, NOW, YEAR);
    publish();
  }

  @AfterEach
  void stop() throws IOException {
    web.stop(0);
    rsync.close();
    ca.close();
  }

  private URI url(String path) {
    return URI.create("http://127.0.0.1:" + web.getAddress().getPort() + path);
  }

  private void serve(HttpExchange exchange) throws IOException {
    try (exchange) {
      Path file = dir.resolve("out" + exchange.getRequestURI().getPath());
      requests.add(file.getFileName().toString());
      exchange.sendResponseHeaders(200, 0);
      Files.copy(file, exchange.getResponseBody());
    }
  }

  private void hangUpOnRsync() {
    try {
      while (true) {
        rsync.accept().close();
      }
    } catch (IOException ignored) {
      // The test is over.
    }
  }

  private void publish() throws IOException {
    ca.publish(dir.resolve("out"), NOW, DAY);
  }

  private static Limits sized(long objects, long bytes) {
    return new Limits(MANY, objects, bytes, LONG, LONG, LONG);
  }

  private Validation run(Path local, Limits limits) throws IOException {
    requests.clear();
    try (RelyingParty party =
        new RelyingParty(
            RelyingPartySettings.read(
                List.of(dir.resolve("ta.tal")), dir.resolve("cache"), local, OID, true, null),
            limits)) {
      return party.run(NOW);
    }
  }

  @Test
  void aSnapshotMayNotHaveTooManyObjectsOrBytes() throws IOException {
    assertThat(run(null, sized(2, MANY)).problems().get(0)).contains("limit of 2 objects");
    Validation large = run(null, sized(MANY, 2000));
    assertThat(large.problems().get(0)).contains("exceeds the limit of 2000 bytes");
    assertThat(large.rpvs()).isEmpty();
    assertThat(run(null, sized(3, MANY)).problems()).isEmpty();
  }

  @Test
  void aRepositoryThatOutgrowsTheLimitByDeltasKeepsItsLastGoodData() throws IOException {
    run(null, sized(3, MANY));
    ca.issueRouter(65005, null, NOW, YEAR);
    publish();
    Validation result = run(null, sized(3, MANY));
    assertThat(requests).contains("delta.xml");
    assertThat(result.problems().get(0)).contains("limit of 3 objects");
    assertThat(result.rpvs()).hasSize(1);
    assertThat(result.data().routerKeys()).isEmpty();
  }

  @Test
  void deltasThatTogetherExceedTheLimitGiveWayToTheSnapshot() throws IOException {
    // A notification lists only as many deltas as are smaller than the snapshot.
    ca.issueAspa(new Aspa(65005, LongStream.rangeClosed(1, 5000).boxed().toList()), NOW, YEAR);
    publish();
    run(null, Limits.DEFAULT);
    publish();
    publish();
    publish();
    Validation result = run(null, sized(4, MANY));
    assertThat(requests).endsWith("delta.xml", "delta.xml", "delta.xml", "snapshot.xml");
    assertThat(result.problems())
        .singleElement()
        .asString()
        .contains("limit of 4 objects", "loading the snapshot");
  }

  @Test
  void aRunThatHasFetchedForTooLongGoesOnFromTheCache() throws IOException {
    run(null, Limits.DEFAULT);
    Validation result = run(null, new Limits(MANY, MANY, MANY, LONG, LONG, Duration.ZERO));
    assertThat(requests).isEmpty();
    assertThat(result.problems().get(0)).contains("has fetched for its limit");
    assertThat(result.rpvs()).hasSize(1);
  }

  @Test
  void noDeltaOrSnapshotIsStartedOnceTheTimeIsUp() throws IOException {
    run(null, Limits.DEFAULT);
    publish();
    requests.clear();
    Limits limits = sized(MANY, MANY);
    try (Https https = new Https(new AddressGuard(true), List.of(), limits)) {
      Rrdp rrdp =
          new Rrdp(
              https,
              new Cache(dir.resolve("cache")),
              new Findings(),
              limits,
              System.nanoTime() - LONG.toNanos());
      assertThatThrownBy(() -> rrdp.update(url("/rrdp/notification.xml")))
          .hasMessageContaining("has fetched for its limit");
    }
    assertThat(requests).containsExactly("notification.xml");
  }

  @Test
  void theDeepestCasAreCutOff() throws IOException {
    Fixtures.writeChain(dir, List.of(DAY, DAY, DAY), List.of(DAY, DAY, DAY));
    Validation result = run(dir.resolve("out/rsync"), new Limits(2, MANY, MANY, LONG, LONG, LONG));
    assertThat(result.problems())
        .singleElement()
        .asString()
        .contains("ca1/child.cer", "limit of 2 CAs");
    assertThat(result.rpvs()).hasSize(2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"HTTP/1.1 200 OK\r\nServer: ", "HTTP/1.1 200 OK\r\n\r\n"})
  void aServerThatTricklesItsHeadersOrItsBodyIsCutOff(String start) throws IOException {
    try (ServerSocket slow = new ServerSocket(0, 1, LOOPBACK);
        Https https =
            new Https(
                new AddressGuard(true),
                List.of(),
                new Limits(MANY, MANY, MANY, LONG, SHORT, LONG))) {
      new Thread(() -> trickle(slow, start)).start();
      assertThatThrownBy(() -> download(https, slow))
          .hasMessageContaining("the transfer exceeds the limit");
    }
  }

  private static void trickle(ServerSocket server, String start) {
    try (Socket client = server.accept()) {
      client.getOutputStream().write(start.getBytes(UTF_8));
      while (true) {
        client.getOutputStream().write('x');
        LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
      }
    } catch (IOException ignored) {
      // The client has given up.
    }
  }

  private static byte[] download(Https https, ServerSocket server) throws IOException {
    return https.get(
        URI.create("http://127.0.0.1:" + server.getLocalPort() + "/"),
        MANY,
        (body, etag) -> body.readAllBytes());
  }

  @Test
  void aSilentServerIsGivenUp() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 1, LOOPBACK);
        Https https =
            new Https(
                new AddressGuard(true),
                List.of(),
                new Limits(MANY, MANY, MANY, SHORT, LONG, LONG))) {
      assertThatThrownBy(() -> download(https, silent)).hasMessageContaining("timed out");
    }
  }

  @Test
  void rsyncIsStoppedWhenItTakesTooLongOrItsCopyIsTooLarge() throws IOException {
    Requirements.program("rsync");
    Path copy = dir.resolve("copy");
    WholeFile.writePublic(copy.resolve("x.roa"), new byte[100_000]);
    try (ServerSocket silent = new ServerSocket(0, 5, LOOPBACK);
        Rsync hurried =
            new Rsync(new AddressGuard(true), new Limits(MANY, MANY, MANY, LONG, SHORT, LONG));
        Rsync cramped = new Rsync(new AddressGuard(true), sized(MANY, 99_999))) {
      assertThatThrownBy(() -> hurried.copy(module(silent), copy))
          .hasMessageContaining("the transfer exceeds the limit");
      assertThat(copy).exists();
      assertThatThrownBy(() -> cramped.copy(module(rsync), copy))
          .hasMessageContaining("99999 bytes");
      assertThat(copy).doesNotExist();
    }
  }

  private static RsyncUri module(ServerSocket server) throws IOException {
    return RsyncUri.parse("rsync://127.0.0.1:" + server.getLocalPort() + "/repo/");
  }
}
