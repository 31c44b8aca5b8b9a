package org.pathproof.prober;

import static java.util.Objects.requireNonNull;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.handler.codec.quic.QuicChannel;
import io.netty.handler.codec.quic.QuicClientCodecBuilder;
import io.netty.handler.codec.quic.QuicStreamType;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.util.stream.Stream;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.Text;
import org.pathproof.net.EventLoops;

/** One QUIC connection on a socket of its own: the handshake, the certificate, then the echo. */
@SuppressWarnings(
    "FutureReturnValueIgnored") // A failed write or close ends in the probe's timeout.
final class QuicAttempt {
  /** A Retry, and a handshake too large for one flight, each add a round trip. */
  private static final int MOST_DATAGRAMS_THAT_EXTEND_THE_WAIT = 6;

  private static final int WINDOW_BYTES = 4_096;

  private final Probe probe;
  private final QuicTransport transport;
  private final QuicExchange exchange;

  private @Nullable EpollDatagramChannel socket;
  private @Nullable QuicChannel connection;
  private long startedAt;
  private Duration roundTrip = Duration.ZERO;
  private int datagrams;
  private boolean over;

  QuicAttempt(Probe probe, QuicTransport transport, QuicExchange exchange) {
    this.probe = probe;
    this.transport = transport;
    this.exchange = exchange;
  }

  void start() {
    InetSocketAddress server =
        new InetSocketAddress(probe.validator().toInetAddress(), transport.settings.port());
    IpAddress source = probe.egress().source();
    try {
      EpollDatagramChannel channel =
          new EpollDatagramChannel(EventLoops.socketFamily(probe.validator().family()));
      socket = channel;
      require(transport.loop.register(channel));
      if (!channel.config().setOption(TlsExchange.SO_MARK, probe.egress().mark())) {
        throw new IOException("SO_MARK is not supported");
      }
      // An engine without a peer's name has no session to resume.
      channel
          .pipeline()
          .addLast(
              new Datagrams(),
              new QuicClientCodecBuilder()
                  .sslEngineProvider(quic -> transport.context.newEngine(quic.alloc()))
                  .initialMaxData(WINDOW_BYTES)
                  .initialMaxStreamDataBidirectionalLocal(WINDOW_BYTES)
                  .build());
      require(
          channel.connect(
              server, source == null ? null : new InetSocketAddress(source.toInetAddress(), 0)));
      startedAt = System.nanoTime();
      Future<QuicChannel> connected =
          QuicChannel.newBootstrap(channel)
              .option(ChannelOption.CONNECT_TIMEOUT_MILLIS, 0)
              .handler(new Quiet())
              .remoteAddress(server)
              .connect();
      connected.addListener(done -> handshakeEnded(connected));
    } catch (IOException | RuntimeException e) {
      fail(ProbeResult.localError("cannot open a UDP socket: " + TlsExchange.reason(e)));
    }
  }

  /** On the event loop, these steps end before they return. */
  private static void require(ChannelFuture step) throws IOException {
    if (!step.isSuccess()) {
      throw new IOException(step.cause());
    }
  }

  private void handshakeEnded(Future<QuicChannel> connected) {
    if (over) {
      return;
    }
    if (!connected.isSuccess()) {
      String detail = "the QUIC handshake failed: " + TlsExchange.reason(connected.cause());
      fail(datagrams > 0 ? ProbeResult.unreachable(detail) : ProbeResult.localError(detail));
      return;
    }
    QuicChannel quic = connected.getNow();
    connection = quic;
    SSLEngine engine = requireNonNull(quic.sslEngine());
    try {
      transport.trust.check(
          Stream.of(engine.getSession().getPeerCertificates())
              .map(X509Certificate.class::cast)
              .toArray(X509Certificate[]::new),
          probe.validator());
    } catch (CertificateException | SSLPeerUnverifiedException e) {
      probe.end(ProbeResult.wrongIdentity(Text.printable(String.valueOf(e.getMessage()))));
      return;
    }
    if (!TlsProfile.ALPN.equals(engine.getApplicationProtocol())) {
      probe.end(ProbeResult.reached("certificate verified over QUIC; no echo offered", roundTrip));
      return;
    }
    probe.progressed();

    quic.createStream(QuicStreamType.BIDIRECTIONAL, new Echo());
  }

  private void fail(ProbeResult failure) {
    if (!over) {
      close();
      exchange.failed(this, failure);
    }
  }

  /**
   * Later, since this is often called from within the codec. The server is told, to free its place.
   */
  void close() {
    EpollDatagramChannel channel = socket;
    QuicChannel quic = connection;
    if (!over && channel != null && channel.isRegistered()) {
      transport.loop.execute(
          () -> {
            if (quic != null) {
              quic.close();
            }
            channel.flush().close();
          });
    }
    over = true;
  }

  private final class Datagrams extends ChannelInboundHandlerAdapter {
    @Override
    public void channelRead(ChannelHandlerContext context, Object datagram) {
      if (!over && datagrams++ == 0) {
        roundTrip = Duration.ofNanos(System.nanoTime() - startedAt);
        exchange.answered(QuicAttempt.this);
      }
      if (!over && datagrams <= MOST_DATAGRAMS_THAT_EXTEND_THE_WAIT) {
        probe.progressed();
      }
      context.fireChannelRead(datagram);
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      // A connected UDP socket reports ICMP errors when it is read.
      if (cause instanceof PortUnreachableException) {
        probe.heardRefusal();
      }
      String detail =
          "cannot reach UDP port "
              + transport.settings.port()
              + ": "
              + (cause instanceof PortUnreachableException
                  ? "it is closed"
                  : TlsExchange.reason(cause));
      fail(
          cause instanceof IOException
              ? ProbeResult.unreachable(detail)
              : ProbeResult.localError(detail));
    }
  }

  private final class Quiet extends ChannelInboundHandlerAdapter {
    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      fail(ProbeResult.unreachable("the QUIC connection failed: " + TlsExchange.reason(cause)));
    }
  }

  private final class Echo extends SimpleChannelInboundHandler<ByteBuf> {
    private final Challenge challenge = new Challenge(transport.random);

    @Override
    public void channelActive(ChannelHandlerContext context) {
      context.writeAndFlush(challenge.bytes());
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, ByteBuf data) {
      if (!over) {
        challenge.hear(
            data, probe, ProbeResult.reached("certificate and echo verified over QUIC", roundTrip));
      }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
      fail(ProbeResult.unreachable("the echo failed: " + TlsExchange.reason(cause)));
    }
  }
}
