package org.pathproof.rpki.rp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.concurrent.FutureTask;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.security.auth.x500.X500Principal;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;

class HttpsTest {
  private static final InetAddress LOOPBACK = IpAddress.parse("127.0.0.1").toInetAddress();

  @TempDir Path dir;
  private HttpsServer server;
  private AddressGuard guard = new AddressGuard(true);
  private volatile String redirect;

  /** Serves with a self-signed certificate for an address, and returns that certificate's file. */
  private Path serveAs(String address) throws Exception {
    KeyPair key = KeyPairGenerator.getInstance("EC").generateKeyPair();
    X500Principal name = new X500Principal("CN=test");
    Instant now = Instant.now();
    Certificate cert =
        new JcaX509CertificateConverter()
            .getCertificate(
                new JcaX509v3CertificateBuilder(
                        name,
                        BigInteger.ONE,
                        Date.from(now.minusSeconds(60)),
                        Date.from(now.plusSeconds(3600)),
                        name,
                        key.getPublic())
                    .addExtension(
                        Extension.subjectAlternativeName,
                        false,
                        new GeneralNames(new GeneralName(GeneralName.iPAddress, address)))
                    .build(new JcaContentSignerBuilder("SHA256withECDSA").build(key.getPrivate())));
    KeyStore store = KeyStore.getInstance("JKS");
    store.load(null, null);
    store.setKeyEntry("server", key.getPrivate(), new char[0], new Certificate[] {cert});
    KeyManagerFactory keys = KeyManagerFactory.getInstance("SunX509");
    keys.init(store, new char[0]);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    server = HttpsServer.create(new InetSocketAddress(LOOPBACK, 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(context));
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            if (redirect != null) {
              exchange.getResponseHeaders().set("Location", redirect);
              exchange.sendResponseHeaders(302, -1);
              return;
            }
            exchange.sendResponseHeaders(200, 1);
            exchange.getResponseBody().write(42);
          }
        });
    server.start();
    return Files.writeString(
        dir.resolve("trust.pem"),
        "-----BEGIN CERTIFICATE-----\n"
            + Base64.getMimeEncoder().encodeToString(cert.getEncoded())
            + "\n-----END CERTIFICATE-----\n");
  }

  @AfterEach
  void stop() {
    if (server != null) {
      server.stop(0);
    }
  }

  private byte[] get(Path trust) throws IOException {
    try (Https https =
        new Https(
            guard,
            trust == null ? List.of() : RelyingPartySettings.certificates(trust),
            Limits.DEFAULT)) {
      return https.get(
          URI.create("https://127.0.0.1:" + server.getAddress().getPort() + "/"),
          10,
          (body, etag) -> body.readAllBytes());
    }
  }

  @Test
  void theServerMustBeTrusted() throws Exception {
    assertThat(get(serveAs("127.0.0.1"))).containsExactly(42);
    assertThatThrownBy(() -> get(null)).isInstanceOf(SSLException.class);
  }

  @Test
  void theCertificateMustNameTheServer() throws Exception {
    Path trust = serveAs("192.0.2.1");
    assertThatThrownBy(() -> get(trust))
        .isInstanceOf(SSLException.class)
        .hasMessageContaining("127.0.0.1");
  }

  /** The first server's address stands in for a public one. The second is judged as usual. */
  @ParameterizedTest
  @CsvSource({
    "https://127.0.0.2, local or private address 127.0.0.2",
    "https://[::ffff:127.0.0.2], local or private address 127.0.0.2",
    "http://127.0.0.2, not an https URI"
  })
  void aRedirectToALocalAddressIsNotFollowed(String target, String rule) throws Exception {
    guard = new AddressGuard(false, new AddressGuard(false).outside().or(LOOPBACK::equals));
    Path trust = serveAs("127.0.0.1");
    try (ServerSocketChannel local = ServerSocketChannel.open()) {
      local
          .bind(new InetSocketAddress(IpAddress.parse("127.0.0.2").toInetAddress(), 0))
          .configureBlocking(false);
      redirect = target + ":" + local.socket().getLocalPort() + "/";
      assertThatThrownBy(() -> get(trust)).hasMessageContaining(rule);
      assertThat(local.accept()).isNull();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"http", "https"})
  void closingEndsADownloadFromASilentServer(String scheme) throws Exception {
    try (ServerSocket silent = new ServerSocket(0, 1, LOOPBACK)) {
      silent.setSoTimeout(60_000);
      Https https = new Https(guard, List.of(), Limits.DEFAULT);
      URI uri = URI.create(scheme + "://127.0.0.1:" + silent.getLocalPort() + "/");
      FutureTask<byte[]> download =
          new FutureTask<>(() -> https.get(uri, 10, (body, etag) -> body.readAllBytes()));
      new Thread(download).start();
      try (Socket client = silent.accept()) {
        assertThat(client.getInputStream().read()).isNotNegative();
        https.close();
        assertThatThrownBy(download::get)
            .cause()
            .isInstanceOf(IOException.class)
            .hasMessageNotContaining("timed out");
      }
    }
  }
}
