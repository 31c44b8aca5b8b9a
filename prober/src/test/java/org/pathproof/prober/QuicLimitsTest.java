package org.pathproof.prober;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.bootstrap.Bootstrap;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.handler.codec.quic.QuicChannel;
import io.netty.handler.codec.quic.QuicClientCodecBuilder;
import io.netty.handler.codec.quic.QuicSslContextBuilder;
import io.netty.handler.codec.quic.QuicStreamType;
import io.netty.handler.ssl.util.InsecureTrustManagerFactory;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.model.IpAddress;
import org.pathproof.net.EventLoops;

/** The server's limits, against QUIC clients on loopback that keep their connections open. */
@SuppressWarnings("FutureReturnValueIgnored")
class QuicLimitsTest {
  private static final String ONE = "127.0.0.1";
  private static final String TWO = "127.0.0.2";
  private static final String THREE = "127.0.0.3";
  private static final Duration NO_DEADLINE = Duration.ofHours(1);
  private static final int PATIENT_MILLIS = 30_000;

  /** A refusal is silence, so it can only be waited out. */
  private static final int BRIEF_MILLIS = 1_500;

  @TempDir private Path folder;
  private IoEventLoopGroup clients;
  private ValidationServer server;

  @BeforeEach
  void startClients() throws IOException {
    clients = EventLoops.start("quic-clients", 1);
  }

  @AfterEach
  void stop() {
    EventLoops.stop(clients);
    server.close();
  }

  @Test
  void aSourceOverItsLimitIsRefusedUntilItsConnectionEnds() throws Exception {
    serve(new ServerLimits(10, 1, 1000, 1000), NO_DEADLINE);
    QuicChannel first = connect(ONE, PATIENT_MILLIS).get();
    assertThat(echoes(first)).isTrue();
    assertThat(served(ONE, BRIEF_MILLIS)).isFalse();
    assertThat(served(TWO, PATIENT_MILLIS)).isTrue();
    first.close();
    Lab.until(() -> served(ONE, PATIENT_MILLIS));
  }

  @Test
  void aFullServerRefusesEverySource() throws Exception {
    serve(new ServerLimits(2, 2, 1000, 1000), NO_DEADLINE);
    assertThat(served(ONE, PATIENT_MILLIS)).isTrue();
    assertThat(served(TWO, PATIENT_MILLIS)).isTrue();
    assertThat(served(THREE, BRIEF_MILLIS)).isFalse();
  }

  @Test
  void aConnectionThatIsKeptOpenLosesItsPlaceAtTheDeadline() throws Exception {
    serve(new ServerLimits(1, 1, 1000, 1000), Duration.ofSeconds(1));
    Lab.until(() -> served(ONE, PATIENT_MILLIS));
    Lab.until(() -> served(TWO, PATIENT_MILLIS));
  }

  private void serve(ServerLimits limits, Duration deadline) throws IOException {
    Authority.Pair pair = Authority.create(folder, "lab").issue(ONE);
    server =
        ValidationServer.start(List.of(anyPort(ONE)), pair.cert(), pair.key(), limits, deadline);
  }

  private static InetSocketAddress anyPort(String address) {
    return new InetSocketAddress(IpAddress.parse(address).toInetAddress(), 0);
  }

  /** Whether a new connection gets its echo. It is left open. */
  private boolean served(String source, int waitMillis) throws Exception {
    Future<QuicChannel> connection = connect(source, waitMillis);
    return connection.isSuccess() && echoes(connection.getNow());
  }

  private Future<QuicChannel> connect(String source, int waitMillis) throws InterruptedException {
    Channel socket =
        new Bootstrap()
            .group(clients)
            .channel(EpollDatagramChannel.class)
            .handler(
                new QuicClientCodecBuilder()
                    .sslContext(
                        QuicSslContextBuilder.forClient()
                            .trustManager(InsecureTrustManagerFactory.INSTANCE)
                            .endpointIdentificationAlgorithm(null)
                            .applicationProtocols(TlsProfile.ALPN)
                            .build())
                    .initialMaxData(TlsProfile.ECHO_BYTES)
                    .initialMaxStreamDataBidirectionalLocal(TlsProfile.ECHO_BYTES)
                    .build())
            .bind(anyPort(source))
            .sync()
            .channel();
    return QuicChannel.newBootstrap(socket)
        .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, waitMillis)
        .handler(new ChannelInboundHandlerAdapter())
        .remoteAddress(server.addresses().get(0))
        .connect()
        .await();
  }

  private static boolean echoes(QuicChannel connection) throws Exception {
    CompletableFuture<Boolean> echoed = new CompletableFuture<>();
    connection.closeFuture().addListener(closed -> echoed.complete(false));
    connection.createStream(
        QuicStreamType.BIDIRECTIONAL,
        new SimpleChannelInboundHandler<ByteBuf>() {
          @Override
          public void channelActive(ChannelHandlerContext context) {
            context.writeAndFlush(Unpooled.wrappedBuffer(new byte[TlsProfile.ECHO_BYTES]));
          }

          @Override
          protected void channelRead0(ChannelHandlerContext context, ByteBuf data) {
            echoed.complete(true);
          }
        });
    return echoed.get(Lab.LONG_WAIT.toSeconds(), SECONDS);
  }
}
