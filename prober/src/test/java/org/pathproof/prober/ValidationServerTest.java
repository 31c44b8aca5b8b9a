package org.pathproof.prober;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.netty.buffer.ByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import io.netty.handler.ssl.SslHandler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.cert.Certificate;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.net.Pem;

class ValidationServerTest {
  private static final List<InetSocketAddress> LOOPBACK =
      List.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));

  @TempDir private Path folder;
  private Authority ca;
  private Authority.Pair pair;
  private SSLContext client;

  @BeforeEach
  void createCertificates() throws Exception {
    ca = Authority.create(folder, "lab");
    pair = ca.issue("127.0.0.1");
    client = ca.jdkContext(pair);
  }

  @Test
  void echoesExactlyOneBlockHoweverItIsSplit() throws IOException {
    byte[] sent = new byte[100];
    new Random(1).nextBytes(sent);
    try (ValidationServer server = start(ServerLimits.DEFAULT);
        SSLSocket socket = connect(server)) {
      socket.getOutputStream().write(sent, 0, 55);
      socket.getOutputStream().write(sent, 55, 45);
      assertThat(socket.getInputStream().readAllBytes()).isEqualTo(Arrays.copyOf(sent, 56));
      assertThat(socket.getSession().getProtocol()).isEqualTo("TLSv1.3");
    }
  }

  @Test
  void connectionOverTheLimitIsRefusedUntilOneEnds() throws IOException {
    try (ValidationServer server = start(new ServerLimits(10, 1, 1000, 1000))) {
      try (SSLSocket first = connect(server)) {
        assertThat(first.getSession().isValid()).isTrue();
        assertThatThrownBy(() -> connect(server)).isInstanceOf(IOException.class);
      }
      await().atMost(Lab.LONG_WAIT).ignoreExceptions().until(() -> shown(server) != null);
    }
  }

  @Test
  void idleConnectionIsReset() throws IOException {
    try (ValidationServer server =
            ValidationServer.start(
                LOOPBACK, pair.cert(), pair.key(), ServerLimits.DEFAULT, Duration.ofMillis(200));
        Socket socket = new Socket()) {
      socket.setSoTimeout(30_000);
      assertThatThrownBy(
              () -> {
                socket.connect(server.addresses().get(0));
                socket.getInputStream().read();
              })
          .isInstanceOf(SocketException.class)
          .hasMessageContaining("reset");
    }
  }

  @Test
  void renewedFilesAreTakenUp() throws IOException {
    try (ValidationServer server = start(ServerLimits.DEFAULT)) {
      Authority.Pair renewed = ca.issue("127.0.0.1");
      install(renewed.cert(), renewed.key());
      Certificate expected = Pem.certificates(renewed.cert()).get(0);
      Lab.until(() -> shown(server).equals(expected));
    }
  }

  @Test
  void badRenewalKeepsTheOldPair() throws IOException {
    Certificate old = Pem.certificates(pair.cert()).get(0);
    Authority.Pair expired = ca.issue(Duration.ofNanos(1), "127.0.0.1");
    Authority.Pair renewed = ca.issue("127.0.0.1");
    try (ServerIdentity identity = new ServerIdentity(pair.cert(), pair.key())) {
      install(renewed.cert(), expired.key());
      identity.refresh();
      install(expired.cert(), expired.key());
      identity.refresh();
      Files.delete(pair.cert());
      identity.refresh();
      assertThat(shown(identity)).isEqualTo(old);
      install(renewed.cert(), renewed.key());
      identity.refresh();
      assertThat(shown(identity)).isEqualTo(Pem.certificates(renewed.cert()).get(0));
    }
  }

  @Test
  void startNamesWhatIsWrong() throws IOException {
    assertThatThrownBy(
            () -> ValidationServer.start(LOOPBACK, pair.cert(), ca.key(), ServerLimits.DEFAULT))
        .hasMessageContaining("lab.key: the key does not match");
    try (ValidationServer server = start(ServerLimits.DEFAULT)) {
      assertThatThrownBy(
              () ->
                  ValidationServer.start(
                      server.addresses(), pair.cert(), pair.key(), ServerLimits.DEFAULT))
          .hasMessageContaining("cannot listen on 127.0.0.1 port");
    }
  }

  private ValidationServer start(ServerLimits limits) throws IOException {
    return ValidationServer.start(LOOPBACK, pair.cert(), pair.key(), limits);
  }

  private void install(Path cert, Path key) throws IOException {
    Files.copy(cert, pair.cert(), StandardCopyOption.REPLACE_EXISTING);
    Files.copy(key, pair.key(), StandardCopyOption.REPLACE_EXISTING);
  }

  private SSLSocket connect(ValidationServer server) throws IOException {
    InetSocketAddress address = server.addresses().get(0);
    SSLSocket socket =
        (SSLSocket) client.getSocketFactory().createSocket(address.getAddress(), address.getPort());
    socket.startHandshake();
    return socket;
  }

  private Certificate shown(ValidationServer server) throws IOException {
    try (SSLSocket socket = connect(server)) {
      return socket.getSession().getPeerCertificates()[0];
    }
  }

  private Certificate shown(ServerIdentity identity) throws IOException {
    SSLEngine engine = client.createSSLEngine();
    engine.setUseClientMode(true);
    EmbeddedChannel server = new EmbeddedChannel(identity.newHandler(ByteBufAllocator.DEFAULT));
    EmbeddedChannel peer = new EmbeddedChannel(new SslHandler(engine));
    try {
      while (!peer.outboundMessages().isEmpty()) {
        server.writeInbound(peer.<Object>readOutbound());
        while (!server.outboundMessages().isEmpty()) {
          peer.writeInbound(server.<Object>readOutbound());
        }
      }
      return engine.getSession().getPeerCertificates()[0];
    } finally {
      server.finishAndReleaseAll();
      peer.finishAndReleaseAll();
    }
  }
}
