package org.pathproof.prober;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.ssl.NotSslRecordException;
import io.netty.handler.ssl.SslHandler;
import io.netty.handler.ssl.SslHandshakeCompletionEvent;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.Text;

/** The prober's side of one connection: the handshake, then the echo. */
final class TlsConversation extends SimpleChannelInboundHandler<ByteBuf> {
  /**
   * A server in trouble, one that hangs up, or a record damaged on the way: none is an impostor.
   */
  private static final Pattern BAD_LUCK =
      Pattern.compile("INTERNAL_ERROR|:SSL_HANDSHAKE_FAILURE|BAD_DECRYPT|BAD_RECORD_MAC");

  private final Probe probe;
  private final SslHandler tls;
  private final Challenge challenge;
  private final Duration roundTrip;
  private final Consumer<ProbeResult> attemptFailed;
  private @Nullable ChannelHandlerContext belowTls;
  private boolean identified;

  private boolean over;

  TlsConversation(
      Probe probe,
      SslHandler tls,
      Challenge challenge,
      Duration roundTrip,
      Consumer<ProbeResult> attemptFailed) {
    this.probe = probe;
    this.tls = tls;
    this.challenge = challenge;
    this.roundTrip = roundTrip;
    this.attemptFailed = attemptFailed;
  }

  void start(Channel channel) {
    tls.setHandshakeTimeoutMillis(0);
    probe.progressed();
    channel.pipeline().addLast(new FirstAnswer(), this);
    belowTls = channel.pipeline().firstContext();
    channel.pipeline().addAfter(belowTls.name(), null, tls);
  }

  ProbeResult timedOut() {
    return ProbeResult.unreachable("connected, but the " + stage() + " timed out");
  }

  /** Skips close_notify: the reset that follows would overtake it anyway. */
  void close() {
    over = true;
    if (belowTls != null) {
      ChannelFuture unused = belowTls.close();
    }
  }

  @Override
  public void userEventTriggered(ChannelHandlerContext context, Object event) {
    if (over || !(event instanceof SslHandshakeCompletionEvent handshake)) {
      return;
    }
    if (!handshake.isSuccess()) {
      exceptionCaught(context, handshake.cause());
    } else if (TlsProfile.ALPN.equals(tls.applicationProtocol())) {
      identified = true;
      probe.progressed();
      context
          .writeAndFlush(challenge.bytes())
          .addListener(ChannelFutureListener.FIRE_EXCEPTION_ON_FAILURE);
    } else {
      // The server should get our Finished message, which is flushed after this event.
      over = true;
      ProbeResult reached = ProbeResult.reached("certificate verified; no echo offered", roundTrip);
      context.executor().execute(() -> probe.end(reached));
    }
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf data) {
    if (!over) {
      challenge.hear(data, probe, ProbeResult.reached("certificate and echo verified", roundTrip));
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    fail(ProbeResult.unreachable("the connection was closed during the " + stage()));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable failure) {
    if (over) {
      return;
    }
    ProbeResult result = explain(failure);
    if (result.outcome() == ProbeResult.Outcome.WRONG_IDENTITY) {
      probe.end(result);
    } else {
      fail(result);
    }
  }

  private ProbeResult explain(Throwable failure) {
    CertificateException refusal = find(failure, CertificateException.class);
    if (refusal != null) {
      return ProbeResult.wrongIdentity(Text.printable(String.valueOf(refusal.getMessage())));
    }
    if (find(failure, NotSslRecordException.class) != null) {
      return identified
          ? ProbeResult.unreachable("the echo was garbled")
          : ProbeResult.wrongIdentity("the server does not speak TLS");
    }
    if (find(failure, ClosedChannelException.class) != null) {
      return ProbeResult.unreachable("the connection was closed during the " + stage());
    }
    String reason = TlsExchange.reason(failure);
    String detail = "the " + stage() + " failed: " + reason;
    // Netty wraps resets in SSLException too, so only BoringSSL's own complaints count.
    if (!identified && reason.contains("OPENSSL_internal") && !BAD_LUCK.matcher(reason).find()) {
      return ProbeResult.wrongIdentity(detail);
    }
    return find(failure, IOException.class) != null
        ? ProbeResult.unreachable(detail)
        : ProbeResult.localError(detail);
  }

  private void fail(ProbeResult failure) {
    if (!over) {
      close();
      attemptFailed.accept(failure);
    }
  }

  private String stage() {
    return identified ? "echo" : "TLS 1.3 handshake";
  }

  private static <T> @Nullable T find(Throwable failure, Class<T> type) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (type.isInstance(cause)) {
        return type.cast(cause);
      }
    }
    return null;
  }

  /** A server that asks for another key share adds a round trip, which gets its own time. */
  private final class FirstAnswer extends ChannelInboundHandlerAdapter {
    private boolean seen;

    @Override
    public void channelRead(ChannelHandlerContext context, Object data) {
      if (!seen && !over) {
        seen = true;
        probe.progressed();
      }
      context.fireChannelRead(data);
    }
  }
}
