package org.pathproof.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelPipeline;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import io.netty.channel.socket.SocketProtocolFamily;
import java.io.IOException;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The listening socket. It hands each connection, not yet registered with an event loop, to the
 * owner of its source address, so that all of one router's state stays on one thread.
 */
public final class Acceptor extends ChannelInboundHandlerAdapter {
  private static final Logger LOG = LoggerFactory.getLogger(Acceptor.class);

  private static final long PAUSE_MILLIS = 1_000;

  private final String protocol;
  private final Map<IpAddress, Consumer<Channel>> owners;
  private final EpollServerSocketChannel channel;
  private final LogBudget refusals = new LogBudget(LOG::warn);
  private final LogBudget failures = new LogBudget(LOG::warn);
  private volatile @Nullable IpAddress lastRefused;

  private Acceptor(
      String protocol, Map<IpAddress, Consumer<Channel>> owners, EpollServerSocketChannel channel) {
    this.protocol = protocol;
    this.owners = Map.copyOf(owners);
    this.channel = channel;
  }

  public static Acceptor bind(
      String protocol,
      EventLoopGroup group,
      InetSocketAddress listen,
      Map<IpAddress, Consumer<Channel>> owners)
      throws IOException {
    EpollServerSocketChannel channel =
        new EpollServerSocketChannel(
            listen.getAddress() instanceof Inet4Address
                ? SocketProtocolFamily.INET
                : SocketProtocolFamily.INET6);
    Acceptor acceptor = new Acceptor(protocol, owners, channel);
    channel.config().setReuseAddress(true);
    channel.pipeline().addLast(acceptor);
    group.register(channel).syncUninterruptibly();
    ChannelFuture bound = channel.bind(listen).awaitUninterruptibly();
    if (!bound.isSuccess()) {
      acceptor.close();
      throw new IOException(
          "cannot listen for %s on %s port %d: %s"
              .formatted(
                  protocol, listen.getHostString(), listen.getPort(), bound.cause().getMessage()),
          bound.cause());
    }
    return acceptor;
  }

  public InetSocketAddress address() {
    return channel.localAddress();
  }

  public @Nullable IpAddress lastRefused() {
    return lastRefused;
  }

  ChannelPipeline pipeline() {
    return channel.pipeline();
  }

  public void close() {
    if (channel.isOpen()) {
      channel.close().awaitUninterruptibly();
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object accepted) {
    EpollSocketChannel connection = (EpollSocketChannel) accepted;
    try {
      IpAddress source = IpAddress.of(connection.remoteAddress().getAddress());
      Consumer<Channel> owner = owners.get(source);
      if (owner == null) {
        lastRefused = source;
        refusals.write(
            "refused "
                + protocol
                + " from "
                + source
                + ": no router is configured with that address");
        connection.unsafe().closeForcibly();
        return;
      }
      KeepAlive.enable(connection);
      owner.accept(connection);
    } catch (RuntimeException e) {
      failures.write("could not set up a connection for " + protocol + ": " + e);
      connection.unsafe().closeForcibly();
    }
  }

  /** A failed accept, as when file descriptors run out. The pause keeps it from spinning. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored")
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    failures.write(
        "could not accept a connection for " + protocol + ", and will try again: " + cause);
    channel.config().setAutoRead(false);
    context
        .executor()
        .schedule(() -> channel.config().setAutoRead(true), PAUSE_MILLIS, TimeUnit.MILLISECONDS);
  }
}
