package org.pathproof.rtr;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.VrpSet;

class TlsTest extends UpstreamFixture {
  private static SslContext serving;
  private static SslContext trusting;

  @BeforeAll
  static void certifyLocalhost(@TempDir Path folder) throws Exception {
    Path file = folder.resolve("keys.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    Process process =
        new ProcessBuilder(
                keytool,
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "cache",
                "-dname",
                "CN=cache",
                "-ext",
                "san=dns:localhost",
                "-storepass",
                "secret",
                "-keystore",
                file.toString())
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("log").toFile())
            .start();
    assertThat(process.waitFor()).isZero();
    KeyStore store = KeyStore.getInstance(file.toFile(), "secret".toCharArray());
    X509Certificate certificate = (X509Certificate) store.getCertificate("cache");
    serving =
        SslContextBuilder.forServer(
                (PrivateKey) store.getKey("cache", "secret".toCharArray()), certificate)
            .build();
    trusting =
        SslContextBuilder.forClient()
            .trustManager(certificate)
            .endpointIdentificationAlgorithm(null)
            .build();
  }

  @BeforeEach
  void serve() throws IOException {
    cache = new RtrCache("one", group.next(), VERSION_2);
    server =
        RtrServer.start(
            group, new InetSocketAddress(ONE.toInetAddress(), 0), Map.of(ONE, cache), serving);
    cache.load(VrpSet.of(many(5000)));
  }

  @Test
  void carriesTheSetAndItsChanges() {
    upstream = RtrUpstream.start(group, "localhost", server.address().getPort(), trusting);
    awaitData(many(5000), List.of(), List.of());
    cache.setOthers(Map.of(65001L, ASPA), Set.of(KEY));
    awaitData(many(5000), List.of(ASPA), List.of(KEY));
  }

  @Test
  void refusesACertificateForAnotherName() {
    upstream = RtrUpstream.start(group, "127.0.0.1", server.address().getPort(), trusting);
    awaitProblem("TLS failed: No subject alternative names matching IP address");
    assertThat(upstream.snapshot()).isNull();
  }

  @Test
  void refusesAnUnknownIssuer() throws IOException {
    upstream =
        RtrUpstream.start(
            group, "localhost", server.address().getPort(), SslContextBuilder.forClient().build());
    awaitProblem("TLS failed: PKIX");
    assertThat(upstream.snapshot()).isNull();
  }

  @Test
  void namesAClientThatSpeaksPlainRtr() throws IOException {
    connect(1).resetQuery();
    eventually(() -> cache.status().lastError() != null);
    assertThat(cache.status().lastError()).contains("TLS");
  }
}
