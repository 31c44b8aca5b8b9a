package org.pathproof.prober;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.model.ProbeResult.Outcome.LOCAL_ERROR;
import static org.pathproof.model.ProbeResult.Outcome.REACHED;
import static org.pathproof.model.ProbeResult.Outcome.UNREACHABLE;
import static org.pathproof.model.ProbeResult.Outcome.WRONG_IDENTITY;
import static org.pathproof.prober.Lab.GOOD;
import static org.pathproof.prober.Lab.HOLE;
import static org.pathproof.prober.Lab.PORT;
import static org.pathproof.prober.Lab.V4;
import static org.pathproof.prober.Lab.V6;
import static org.pathproof.prober.Lab.expect;
import static org.pathproof.prober.Lab.probe;
import static org.pathproof.prober.Lab.send;
import static org.pathproof.prober.Lab.until;
import static org.pathproof.prober.Lab.via;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.testkit.Requirements;

class TlsProbeTest {
  private interface Behavior {
    void serve(Socket socket) throws Exception;
  }

  private final Lab lab = new Lab();
  @TempDir private Path folder;
  private Authority ca;

  @BeforeEach
  void createCa() throws IOException {
    ca = Authority.create(folder, "lab");
  }

  @AfterEach
  void closeLab() throws Exception {
    lab.close();
  }

  @Test
  void eachProbeTakesItsOwnNextHop() throws IOException {
    serve(ca.issue(V4, V6));
    Prober patient = patient();
    expect(probe(patient, GOOD, V4), REACHED, "echo verified");
    expect(probe(patient, via("2001:db8:1::2"), V6), REACHED, "echo verified");
    expect(probe(patient, via("2001:db8:1::2"), V4), REACHED, "echo verified");
    Prober quick = prober(100, 2);
    expect(probe(quick, HOLE, V4), UNREACHABLE, "no answer from TCP port 8443 after 2 attempts");
    expect(probe(quick, via("2001:db8:2::2"), V6), UNREACHABLE, "no answer");
  }

  @Test
  void manyProbesAreSmallAndLeaveNoSockets() throws IOException {
    int count = 500;
    serve(ca.issue(V4));
    Prober prober = patient();
    Stream.generate(() -> send(prober, GOOD, V4))
        .limit(count)
        .toList()
        .forEach(result -> expect(result.join(), REACHED, "echo verified"));
    String link = lab.agent.run("", "ip", "-json", "-stats", "link", "show", "good");
    long bytes =
        Pattern.compile("\"bytes\":(\\d+)")
            .matcher(link)
            .results()
            .mapToLong(m -> Long.parseLong(m.group(1)))
            .sum();
    assertThat(bytes / count).isBetween(1000L, 3200L);
    assertThat(lab.agent.run("", "ss", "-Htan")).isBlank();
  }

  @Test
  void impostorThatReplacesAGoodServerIsFoundOut() throws IOException {
    Prober prober = patient();
    Authority.Pair expired = ca.issue(Duration.ofNanos(1), V4);
    Map<Authority.Pair, String> impostors =
        Map.of(
            ca.issue("203.0.113.9"),
            "certificate names 203.0.113.9, not 203.0.113.1",
            Authority.create(folder, "rogue").issue(V4),
            "certificate is not signed by a trusted CA (issuer 'CN=rogue')",
            Authority.create(Files.createDirectory(folder.resolve("twin")), "lab").issue(V4),
            "certificate is not signed by a trusted CA (issuer 'CN=lab')",
            expired,
            "certificate expired at");
    Authority.Pair genuine = ca.issue(V4);
    impostors.forEach(
        (pair, detail) -> {
          ValidationServer server = serve(genuine);
          expect(probe(prober, GOOD, V4), REACHED, "");
          server.close();
          server = serve(pair);
          expect(probe(prober, GOOD, V4), WRONG_IDENTITY, detail);
          server.close();
        });
  }

  @Test
  void systemStoreDoesNotTrustTheLab() throws IOException {
    serve(ca.issue(V4));
    Prober prober =
        lab.prober(new ProbeSettings(ProbeMethod.TLS, PORT, null, Duration.ofSeconds(5), 2, 10));
    expect(probe(prober, GOOD, V4), WRONG_IDENTITY, "not signed by a trusted CA");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "h2", "http/1.1"})
  void webServerWithAGoodCertificatePasses(String protocol) throws Exception {
    SSLSocketFactory tls = ca.jdkContext(ca.issue(V4)).getSocketFactory();
    serveWith(socket -> accept(tls, socket, protocol).startHandshake());
    Prober prober = patient();
    expect(probe(prober, GOOD, V4), REACHED, "no echo offered");
    expect(probe(prober, GOOD, "203.0.113.2"), WRONG_IDENTITY, "certificate names");
  }

  @Test
  void serverThatIssuesTicketsIsNeverResumed() throws Exception {
    // Expiry is seen only in a certificate, and a resumed handshake shows none.
    Prober prober = patient();
    SSLSocketFactory tls = ca.jdkContext(ca.issue(Duration.ofSeconds(3), V4)).getSocketFactory();
    serveWith(socket -> echo(accept(tls, socket, TlsProfile.ALPN), 0));
    until(() -> probe(prober, GOOD, V4).detail().contains("expired"));
  }

  @ParameterizedTest
  @CsvSource({
    "-groups, P-256, REACHED, no echo",
    "-max_protocol, TLSv1.2, WRONG_IDENTITY, PROTOCOL"
  })
  void opensslServer(String option, String value, ProbeResult.Outcome outcome, String detail)
      throws IOException {
    Authority.Pair pair = ca.issue(V4);
    Process server =
        lab.good.start(
            Requirements.program("openssl").toString(),
            "s_server",
            "-www",
            "-accept",
            "8443",
            "-cert",
            pair.cert().toString(),
            "-key",
            pair.key().toString(),
            option,
            value);
    lab.closeLater(server::destroyForcibly);
    until(() -> lab.good.run("", "ss", "-Htln").contains(":8443"));
    expect(probe(patient(), GOOD, V4), outcome, detail);
  }

  @Test
  void wrongEchoIsAWrongIdentity() throws Exception {
    SSLSocketFactory tls = ca.jdkContext(ca.issue(V4)).getSocketFactory();
    serveWith(socket -> echo(accept(tls, socket, TlsProfile.ALPN), 1));
    expect(probe(patient(), GOOD, V4), WRONG_IDENTITY, "echo differs");
  }

  @Test
  void serverThatIsNotTlsIsAWrongIdentity() {
    serveWith(socket -> socket.getOutputStream().write("HTTP/1.1 400 Bad\r\n\r\n".getBytes(UTF_8)));
    expect(probe(patient(), GOOD, V4), WRONG_IDENTITY, "does not speak TLS");
  }

  @Test
  void refusalResetAndSilenceAreUnreachable() {
    Prober prober = prober(200, 2);
    expect(probe(prober, GOOD, V4), UNREACHABLE, "refused");
    assertThat(prober.status().sent()).isGreaterThanOrEqualTo(2);
    serveWith(
        socket -> {
          if (socket.getLocalAddress().getHostAddress().equals(V4)) {
            socket.setSoLinger(true, 0);
            socket.close();
          }
        });
    expect(probe(prober, GOOD, V4), UNREACHABLE, "");
    expect(probe(prober, GOOD, "203.0.113.2"), UNREACHABLE, "handshake timed out");
  }

  @Test
  void lostSynAndResetAreRetriedOnANewConnection() throws Exception {
    SSLSocketFactory tls = ca.jdkContext(ca.issue(V4)).getSocketFactory();
    AtomicInteger connections = new AtomicInteger();
    serveWith(
        socket -> {
          if (connections.incrementAndGet() == 1) {
            socket.close();
          } else {
            echo(accept(tls, socket, TlsProfile.ALPN), 0);
          }
        });
    lab.good.nft(
        "table ip t { chain c { type filter hook input priority 0; tcp flags syn numgen inc mod"
            + " 1000 0 drop; }; }");
    Prober prober = prober(100, 100);
    expect(probe(prober, GOOD, V4), REACHED, "echo verified");
    assertThat(lab.agent.counter("Tcp", "ActiveOpens")).isGreaterThanOrEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1503", "15030300020250", "15030300020100"})
  void serverThatGivesUpMidHandshakeIsNoImpostor(String lastBytes) {
    // Nothing, half a record, an "internal error" alert, and close_notify.
    serveWith(
        socket -> {
          assertThat(socket.getInputStream().read(new byte[4096])).isPositive();
          socket.getOutputStream().write(HexFormat.of().parseHex(lastBytes));
          socket.shutdownOutput();
        });
    expect(probe(prober(5000, 1), GOOD, V4), UNREACHABLE, "handshake");
  }

  @Test
  void portExhaustionIsALocalError() {
    lab.agent.sysctl("ipv4/ip_local_port_range", "40000 40001");
    expect(probe(prober(100, 4), HOLE, V4), LOCAL_ERROR, "cannot open a TCP connection");
  }

  @Test
  void unusableTrustFileStopsTheStart() {
    Path missing = folder.resolve("missing.pem");
    ProbeSettings settings =
        new ProbeSettings(ProbeMethod.TLS, PORT, missing, Duration.ofSeconds(1), 1, 1);
    assertThatThrownBy(() -> lab.prober(settings))
        .cause()
        .isInstanceOf(IOException.class)
        .hasMessageContaining("missing.pem: no such file");
  }

  private Prober patient() {
    return prober(5000, 3);
  }

  private Prober prober(int timeoutMillis, int attempts) {
    Duration timeout = Duration.ofMillis(timeoutMillis);
    return lab.prober(new ProbeSettings(ProbeMethod.TLS, PORT, ca.cert(), timeout, attempts, 2000));
  }

  private ValidationServer serve(Authority.Pair pair) {
    List<InetSocketAddress> listen =
        Stream.of("0.0.0.0", "::")
            .map(any -> new InetSocketAddress(IpAddress.parse(any).toInetAddress(), PORT))
            .toList();
    return lab.closeLater(
        lab.good.call(
            () -> ValidationServer.start(listen, pair.cert(), pair.key(), ServerLimits.DEFAULT)));
  }

  /** Serves one connection at a time, and leaves each open until the prober closes it. */
  private void serveWith(Behavior behavior) {
    ServerSocket listener = lab.closeLater(lab.good.call(() -> new ServerSocket(PORT)));
    Runnable acceptor =
        () -> {
          while (!listener.isClosed()) {
            try (Socket socket = listener.accept()) {
              behavior.serve(socket);
              socket.getInputStream().readAllBytes();
            } catch (Exception expected) {
              // Probes end with a reset.
            }
          }
        };
    new Thread(acceptor).start();
  }

  private static SSLSocket accept(SSLSocketFactory factory, Socket socket, String protocol)
      throws IOException {
    SSLSocket tls = (SSLSocket) factory.createSocket(socket, null, true);
    SSLParameters parameters = tls.getSSLParameters();
    parameters.setApplicationProtocols(
        protocol.isEmpty() ? new String[0] : new String[] {protocol});
    tls.setSSLParameters(parameters);
    return tls;
  }

  private static void echo(SSLSocket socket, int flippedBits) throws IOException {
    byte[] block = socket.getInputStream().readNBytes(TlsProfile.ECHO_BYTES);
    block[TlsProfile.ECHO_BYTES - 1] ^= (byte) flippedBits;
    socket.getOutputStream().write(block, 0, 20);
    socket.getOutputStream().write(block, 20, TlsProfile.ECHO_BYTES - 20);
  }
}
