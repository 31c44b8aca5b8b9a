package org.pathproof.prober;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.model.ProbeResult.Outcome.REACHED;
import static org.pathproof.model.ProbeResult.Outcome.UNREACHABLE;
import static org.pathproof.model.ProbeResult.Outcome.WRONG_IDENTITY;
import static org.pathproof.prober.Lab.GOOD;
import static org.pathproof.prober.Lab.HOLE;
import static org.pathproof.prober.Lab.V4;
import static org.pathproof.prober.Lab.V6;
import static org.pathproof.prober.Lab.expect;
import static org.pathproof.prober.Lab.probe;
import static org.pathproof.prober.Lab.send;
import static org.pathproof.prober.Lab.until;
import static org.pathproof.prober.Lab.via;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.IpAddress;

class QuicProbeTest {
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

  private Prober prober(long timeoutMillis) {
    return lab.prober(
        new ProbeSettings(
            ProbeMethod.QUIC, 8443, ca.cert(), Duration.ofMillis(timeoutMillis), 2, 1_000));
  }

  private ValidationServer serve(Authority.Pair pair, String address) {
    List<InetSocketAddress> listen =
        List.of(new InetSocketAddress(IpAddress.parse(address).toInetAddress(), 8443));
    return lab.closeLater(
        lab.good.call(
            () -> ValidationServer.start(listen, pair.cert(), pair.key(), ServerLimits.DEFAULT)));
  }

  @Test
  void eachProbeTakesItsOwnNextHopAndLeavesNoSocket() throws IOException {
    serve(ca.issue(V4, V6), "::");
    Prober patient = prober(5_000);
    expect(probe(patient, via("2001:db8:1::2"), V6), REACHED, "echo verified over QUIC");
    Stream.generate(() -> send(patient, GOOD, V4))
        .limit(100)
        .toList()
        .forEach(result -> expect(result.join(), REACHED, "echo verified over QUIC"));
    until(() -> lab.agent.run("", "ss", "-Huan").isBlank());
    expect(
        probe(prober(300), HOLE, V4), UNREACHABLE, "no answer from UDP port 8443 after 2 attempts");
  }

  @Test
  void aClosedPortIsUnreachable() {
    expect(probe(prober(500), GOOD, V4), UNREACHABLE, "UDP port 8443");
  }

  @Test
  void anImpostorThatReplacesAGoodServerIsFoundOut() throws IOException {
    Prober prober = prober(5_000);
    Authority.Pair genuine = ca.issue(V4);
    Map.of(
            ca.issue("203.0.113.9"),
            "certificate names 203.0.113.9",
            Authority.create(folder, "rogue").issue(V4),
            "not signed by a trusted CA")
        .forEach(
            (pair, detail) -> {
              try (ValidationServer unused = serve(genuine, V4)) {
                expect(probe(prober, GOOD, V4), REACHED, "");
              }
              try (ValidationServer unused = serve(pair, V4)) {
                expect(probe(prober, GOOD, V4), WRONG_IDENTITY, detail);
              }
            });
  }

  @Test
  void aRetryTokenHoldsOnlyForItsOwnClient() {
    RetryTokens tokens = new RetryTokens();
    InetSocketAddress client =
        new InetSocketAddress(IpAddress.parse("192.0.2.1").toInetAddress(), 5);
    ByteBuf token = Unpooled.wrappedBuffer(new byte[tokens.maxTokenLength()]).clear();
    assertThat(tokens.writeToken(token, Unpooled.wrappedBuffer(new byte[] {1, 2, 3}), client))
        .isTrue();
    assertThat(tokens.validateToken(token, client)).isEqualTo(token.readableBytes() - 3);
    assertThat(
            tokens.validateToken(
                token, new InetSocketAddress(IpAddress.parse("192.0.2.2").toInetAddress(), 5)))
        .isEqualTo(-1);
  }
}
