package org.pathproof.rtr;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.ImmediateEventExecutor;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.net.Acceptor;

/** One listening socket for several routers, each known by its source address. */
public final class RtrServer implements AutoCloseable {
  private final Acceptor acceptor;
  private final ChannelGroup connections;

  private RtrServer(Acceptor acceptor, ChannelGroup connections) {
    this.acceptor = acceptor;
    this.connections = connections;
  }

  /** Returns once the socket is listening. Not to be called on an event loop. */
  public static RtrServer start(
      EventLoopGroup epollGroup, InetSocketAddress listen, Map<IpAddress, RtrCache> caches)
      throws IOException {
    return bind(epollGroup, listen, caches, null);
  }

  /** The same over TLS. Routers are still told apart by address, whatever certificate they show. */
  public static RtrServer start(
      EventLoopGroup epollGroup,
      InetSocketAddress listen,
      Map<IpAddress, RtrCache> caches,
      SslContext tls)
      throws IOException {
    return bind(epollGroup, listen, caches, tls);
  }

  private static RtrServer bind(
      EventLoopGroup epollGroup,
      InetSocketAddress listen,
      Map<IpAddress, RtrCache> caches,
      @Nullable SslContext tls)
      throws IOException {
    ChannelGroup connections = new DefaultChannelGroup(ImmediateEventExecutor.INSTANCE, true);
    Map<IpAddress, Consumer<Channel>> owners = new HashMap<>();
    caches.forEach(
        (address, cache) ->
            owners.put(
                address,
                channel -> {
                  if (tls != null) {
                    channel.pipeline().addLast(tls.newHandler(channel.alloc()));
                  }
                  cache.adopt(channel, address);
                  connections.add(channel);
                }));
    return new RtrServer(Acceptor.bind("RTR", epollGroup, listen, owners), connections);
  }

  public InetSocketAddress address() {
    return acceptor.address();
  }

  /** The last source address that belonged to no router. */
  public @Nullable IpAddress lastRefused() {
    return acceptor.lastRefused();
  }

  /** Ends all connections. Not to be called on an event loop. */
  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Each connection is waited for below.
  public void close() {
    acceptor.close();
    List<Channel> open = List.copyOf(connections);
    connections.close();
    open.forEach(channel -> channel.closeFuture().awaitUninterruptibly());
  }
}
