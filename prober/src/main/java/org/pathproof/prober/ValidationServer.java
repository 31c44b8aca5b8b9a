package org.pathproof.prober;

import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFactory;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.unix.IntegerUnixChannelOption;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.net.EventLoops;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Answers TLS and QUIC probes: proves its addresses with a certificate, and echoes one block. */
public final class ValidationServer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ValidationServer.class);

  /** A connection's whole life, however busy it keeps. */
  private static final Duration DEADLINE = Duration.ofSeconds(10);

  private static final int THREAD_LIMIT = 8;
  private static final ChannelOption<Integer> IPV6_V6ONLY =
      new IntegerUnixChannelOption("IPV6_V6ONLY", 41, 26);

  private final ServerIdentity identity;
  private final IoEventLoopGroup group;
  private final Admission admission;
  private final Duration deadline;
  private final List<InetSocketAddress> addresses = new ArrayList<>();
  private final Set<InetSocketAddress> quicEndpoints = new HashSet<>();
  private final AtomicLong refused = new AtomicLong();
  private final AtomicBoolean closed = new AtomicBoolean();

  private ValidationServer(ServerIdentity identity, ServerLimits limits, Duration deadline)
      throws IOException {
    this.identity = identity;
    this.deadline = deadline;
    admission = new Admission(limits, System::nanoTime);
    int threads = Math.min(THREAD_LIMIT, Runtime.getRuntime().availableProcessors());
    group = EventLoops.start("validation-server", threads);
    Future<?> unused =
        group.next().scheduleWithFixedDelay(identity::refresh, 1, 1, TimeUnit.SECONDS);
  }

  /** Listens on every address, or on none. The PEM files are read again when they change. */
  public static ValidationServer start(
      List<InetSocketAddress> listen, Path cert, Path key, ServerLimits limits) throws IOException {
    return start(listen, cert, key, limits, DEADLINE);
  }

  static ValidationServer start(
      List<InetSocketAddress> listen, Path cert, Path key, ServerLimits limits, Duration deadline)
      throws IOException {
    if (listen.isEmpty() || listen.stream().anyMatch(InetSocketAddress::isUnresolved)) {
      throw new IllegalArgumentException("listen on one or more IP addresses, not " + listen);
    }
    ValidationServer server = new ValidationServer(new ServerIdentity(cert, key), limits, deadline);
    try {
      for (InetSocketAddress address : listen) {
        server.bind(address, listen);
      }
      return server;
    } catch (IOException | RuntimeException e) {
      server.close();
      throw e;
    }
  }

  /** The addresses bound, in the order given, with the real port where 0 was asked for. */
  public List<InetSocketAddress> addresses() {
    return List.copyOf(addresses);
  }

  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      EventLoops.stop(group);
      identity.close();
    }
  }

  private void bind(InetSocketAddress address, List<InetSocketAddress> all) throws IOException {
    ChannelFactory<EpollServerSocketChannel> sockets =
        () -> new EpollServerSocketChannel(EventLoops.socketFamily(family(address)));
    ServerBootstrap bootstrap =
        new ServerBootstrap()
            .group(group)
            .channelFactory(sockets)
            .option(ChannelOption.SO_REUSEADDR, true)
            .childHandler(
                new ChannelInitializer<SocketChannel>() {
                  @Override
                  protected void initChannel(SocketChannel channel) {
                    accept(channel);
                  }
                });
    // [::] takes IPv4 too, unless IPv4 has a listener of its own on that port.
    if (family(address) == Family.IPV6
        && all.stream()
            .anyMatch(a -> family(a) == Family.IPV4 && a.getPort() == address.getPort())) {
      bootstrap.option(IPV6_V6ONLY, 1);
    }
    ChannelFuture bound = bootstrap.bind(address).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      String reason = TlsExchange.reason(bound.cause());
      throw new IOException(
          "cannot listen on %s port %d: %s%s"
              .formatted(
                  IpAddress.of(address.getAddress()),
                  address.getPort(),
                  reason,
                  reason.contains("denied") ? "; low ports need CAP_NET_BIND_SERVICE" : ""),
          bound.cause());
    }
    InetSocketAddress local = (InetSocketAddress) bound.channel().localAddress();
    addresses.add(local);
    bindQuic(local);
  }

  /**
   * A UDP socket on the wildcard address would answer from the wrong one, so that stands for the
   * addresses in the certificate. A taken UDP port does not stop TLS.
   */
  private void bindQuic(InetSocketAddress local) throws IOException {
    boolean wildcard = local.getAddress().isAnyLocalAddress();
    for (IpAddress address :
        wildcard ? identity.addresses() : Set.of(IpAddress.of(local.getAddress()))) {
      InetSocketAddress endpoint = new InetSocketAddress(address.toInetAddress(), local.getPort());
      if ((address.family() == Family.IPV4 || family(local) == Family.IPV6)
          && quicEndpoints.add(endpoint)) {
        ChannelFuture bound = QuicListener.bind(group, endpoint, identity, deadline, this::admit);
        if (!bound.isSuccess()) {
          LOG.warn(
              "QUIC probes to {} port {} will not be answered: {}",
              address,
              local.getPort(),
              TlsExchange.reason(bound.cause()));
        }
      }
    }
  }

  private void accept(SocketChannel channel) {
    if (admit(channel, IpAddress.of(channel.remoteAddress().getAddress()))) {
      channel.pipeline().addLast(identity.newHandler(channel.alloc()), new EchoHandler());
    }
  }

  /** Closes a connection that is over the limits, and starts the deadline of any other. */
  private boolean admit(Channel channel, IpAddress client) {
    if (!admission.enter(client)) {
      long count = refused.incrementAndGet();
      if (Long.bitCount(count) == 1) {
        LOG.warn("Refused {} connections over the limits so far, the last from {}", count, client);
      }
      reset(channel);
      return false;
    }
    Future<?> timer =
        channel
            .eventLoop()
            .schedule(() -> reset(channel), deadline.toNanos(), TimeUnit.NANOSECONDS);
    channel
        .closeFuture()
        .addListener(
            unused -> {
              timer.cancel(false);
              admission.leave(client);
            });
    return true;
  }

  /** Leaves nothing behind in the kernel. */
  private static void reset(Channel channel) {
    if (channel instanceof SocketChannel tcp) {
      tcp.config().setSoLinger(0);
    }
    ChannelFuture unused = channel.close();
  }

  private static Family family(InetSocketAddress address) {
    return IpAddress.of(address.getAddress()).family();
  }
}
