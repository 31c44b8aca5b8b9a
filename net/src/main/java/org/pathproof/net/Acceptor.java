package org.pathproof.net;

import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.epoll.EpollSocketChannel;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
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
  private final InetSocketAddress listen;
  private final Function<IpAddress, @Nullable Consumer<EpollSocketChannel>> owners;
  private final EpollServerSocketChannel channel;
  private final LogBudget refusals = new LogBudget(LOG::warn);
  private final LogBudget failures = new LogBudget(LOG::warn);
  private volatile @Nullable IpAddress lastRefused;

  /** {@code owners} gives null for a stranger. Nothing is accepted before {@link #bind}. */
  public Acceptor(
      String protocol,
      InetSocketAddress listen,
      Function<IpAddress, @Nullable Consumer<EpollSocketChannel>> owners) {
    this.protocol = protocol;
    this.listen = listen;
    this.owners = owners;
    channel =
        new EpollServerSocketChannel(
            EventLoops.socketFamily(IpAddress.of(listen.getAddress()).family()));
    channel.config().setReuseAddress(true);
  }

  /** Listens for routers whose connections may be quiet for long. */
  public static Acceptor bind(
      String protocol,
      EventLoopGroup group,
      InetSocketAddress listen,
      Map<IpAddress, Consumer<Channel>> routers)
      throws IOException {
    Map<IpAddress, Consumer<EpollSocketChannel>> owners = new HashMap<>();
    Consumer<EpollSocketChannel> keepAlive = KeepAlive::enable;
    routers.forEach((address, router) -> owners.put(address, keepAlive.andThen(router)));
    Acceptor acceptor = new Acceptor(protocol, listen, owners::get);
    acceptor.bind(group);
    return acceptor;
  }

  public void bind(EventLoopGroup group) throws IOException {
    channel.pipeline().addLast(this);
    ChannelFuture step = group.register(channel).awaitUninterruptibly();
    if (step.isSuccess()) {
      step = channel.bind(listen).awaitUninterruptibly();
    }
    if (!step.isSuccess()) {
      close();
      throw new IOException(
          "cannot listen for %s on %s port %d: %s"
              .formatted(
                  protocol,
                  IpAddress.of(listen.getAddress()),
                  listen.getPort(),
                  step.cause().getMessage()),
          step.cause());
    }
  }

  public InetSocketAddress address() {
    return channel.localAddress();
  }

  public @Nullable IpAddress lastRefused() {
    return lastRefused;
  }

  /** For socket options. */
  public Channel channel() {
    return channel;
  }

  public void close() {
    if (!channel.isRegistered() && channel.isOpen()) {
      channel.unsafe().closeForcibly();
    } else if (channel.isOpen() && !channel.eventLoop().isShuttingDown()) {
      channel.close().awaitUninterruptibly();
    }
  }

  @Override
  public void channelRead(ChannelHandlerContext context, Object accepted) {
    EpollSocketChannel connection = (EpollSocketChannel) accepted;
    try {
      IpAddress source = IpAddress.of(connection.remoteAddress().getAddress());
      Consumer<EpollSocketChannel> owner = owners.apply(source);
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
