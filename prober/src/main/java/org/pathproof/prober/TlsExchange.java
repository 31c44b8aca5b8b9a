package org.pathproof.prober;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslHandler;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.Libc;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.Text;
import org.pathproof.net.EventLoops;

/** One TLS probe's connections. Each attempt is a new one, and the first to connect goes on. */
final class TlsExchange implements Transport.Exchange {
  static final ChannelOption<Integer> SO_MARK =
      new IntegerUnixChannelOption("SO_MARK", Libc.SOL_SOCKET, Libc.SO_MARK);

  private final Probe probe;
  private final EventLoop loop;
  private final int port;
  private final SslContext context;
  private final SecureRandom random;
  private final List<Channel> connecting = new ArrayList<>(1);
  private @Nullable TlsConversation conversation;
  private @Nullable ProbeResult lastFailure;

  TlsExchange(Probe probe, EventLoop loop, int port, SslContext context, SecureRandom random) {
    this.probe = probe;
    this.loop = loop;
    this.port = port;
    this.context = context;
    this.random = random;
  }

  @Override
  public void attempt() {
    EpollSocketChannel channel;
    try {
      channel = new EpollSocketChannel(EventLoops.socketFamily(probe.validator().family()));
    } catch (RuntimeException e) {
      failLocally(e);
      return;
    }
    long start = System.nanoTime();
    ChannelFuture connected = connect(channel);
    // What fails before the call returns has not been on the network.
    if (connected.isDone() && !connected.isSuccess()) {
      discard(channel);
      failLocally(connected.cause());
      return;
    }
    connecting.add(channel);
    connected.addListener(unused -> onConnect(channel, connected.cause(), start));
  }

  @Override
  public ProbeResult timedOut() {
    if (conversation != null) {
      return conversation.timedOut();
    }
    return lastFailure != null
        ? lastFailure
        : ProbeResult.unreachable("no answer from TCP port " + port + " after " + probe.effort());
  }

  @Override
  public void close() {
    closeConnecting();
    if (conversation != null) {
      conversation.close();
    }
  }

  /** Does without {@code Bootstrap}, which would connect even if the mark could not be set. */
  private ChannelFuture connect(EpollSocketChannel channel) {
    ChannelFuture registered = loop.register(channel);
    if (!registered.isSuccess()) {
      return registered;
    }
    IpAddress source = probe.egress().source();
    try {
      if (!channel.config().setOption(SO_MARK, probe.egress().mark())) {
        throw new IllegalStateException("SO_MARK is not supported");
      }
      // Closing with a reset leaves no TIME_WAIT, and a late choice of port lets ports be shared.
      channel.config().setSoLinger(0).setTcpNoDelay(true).setConnectTimeoutMillis(0);
      channel.config().setOption(EpollChannelOption.IP_BIND_ADDRESS_NO_PORT, true);
    } catch (RuntimeException e) {
      return channel.newFailedFuture(e);
    }
    return channel.connect(
        new InetSocketAddress(probe.validator().toInetAddress(), port),
        source == null ? null : new InetSocketAddress(source.toInetAddress(), 0));
  }

  private void onConnect(EpollSocketChannel channel, @Nullable Throwable failure, long start) {
    if (!connecting.remove(channel)) {
      return;
    }
    if (failure != null) {
      discard(channel);
      String reason = reason(failure);
      if (failure instanceof ConnectException) {
        probe.heardRefusal();
      }
      fail(ProbeResult.unreachable("cannot connect to TCP port " + port + ": " + reason));
      return;
    }
    closeConnecting();
    try {
      // The kernel's measurement leaves out the time that this thread was busy elsewhere.
      long micros = channel.tcpInfo().rtt();
      long nanos = micros > 0 ? TimeUnit.MICROSECONDS.toNanos(micros) : System.nanoTime() - start;
      Challenge challenge = new Challenge(random);
      SslHandler tls = context.newHandler(channel.alloc(), probe.validator().toString(), port);
      conversation =
          new TlsConversation(probe, tls, challenge, Duration.ofNanos(nanos), this::fail);
      conversation.start(channel);
    } catch (RuntimeException e) {
      discard(channel);
      failLocally(e);
    }
  }

  private void failLocally(Throwable cause) {
    fail(ProbeResult.localError("cannot open a TCP connection: " + reason(cause)));
  }

  private void fail(ProbeResult failure) {
    conversation = null;
    lastFailure = failure;
    probe.attemptFailed(failure, !connecting.isEmpty());
  }

  private static void discard(Channel channel) {
    if (channel.isRegistered()) {
      ChannelFuture unused = channel.close();
    }
  }

  private void closeConnecting() {
    List<Channel> open = List.copyOf(connecting);
    connecting.clear();
    open.forEach(TlsExchange::discard);
  }

  /** The innermost message, less the name of the system call that Netty puts before it. */
  static String reason(Throwable failure) {
    if (failure instanceof NoRouteToHostException) {
      return "no route to the host";
    }
    Throwable root = failure;
    while (root.getCause() != null) {
      root = root.getCause();
    }
    String message = Objects.requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
    return Text.printable(message.replaceFirst("^\\S+ failed[^:]*: ", ""));
  }
}
