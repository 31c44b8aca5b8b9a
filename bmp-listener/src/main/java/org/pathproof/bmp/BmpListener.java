package org.pathproof.bmp;

import io.netty.channel.Channel;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.pathproof.net.Acceptor;

/** Takes BMP connections from known routers, and gives each router's events to its sink. */
public final class BmpListener implements AutoCloseable {
  private final Acceptor acceptor;
  private final Map<String, RouterFeed> feeds;

  private BmpListener(Acceptor acceptor, Map<String, RouterFeed> feeds) {
    this.acceptor = acceptor;
    this.feeds = Map.copyOf(feeds);
  }

  /** Returns once the socket is listening. Not to be called on an event loop. */
  public static BmpListener start(
      EventLoopGroup epollGroup, InetSocketAddress listen, List<BmpRouter> routers)
      throws IOException {
    Map<String, RouterFeed> feeds = new HashMap<>();
    Map<IpAddress, Consumer<Channel>> owners = new HashMap<>();
    for (BmpRouter router : routers) {
      RouterFeed feed = new RouterFeed(router, epollGroup.next());
      if (feeds.put(router.name(), feed) != null) {
        throw new IllegalArgumentException("two routers are named " + Text.quoted(router.name()));
      }
      if (owners.put(router.address(), feed::adopt) != null) {
        throw new IllegalArgumentException(
            "two routers have the address " + router.address() + ", which must tell them apart");
      }
    }
    return new BmpListener(Acceptor.bind("BMP", epollGroup, listen, owners), feeds);
  }

  public InetSocketAddress address() {
    return acceptor.address();
  }

  /** Cheap, and safe on any thread. */
  public BmpStats stats(String routerName) {
    RouterFeed feed = feeds.get(routerName);
    if (feed == null) {
      throw new IllegalArgumentException("no BMP router is named " + Text.quoted(routerName));
    }
    return feed.stats();
  }

  /** The last source address that belonged to no router. */
  public @Nullable IpAddress lastRefused() {
    return acceptor.lastRefused();
  }

  /** Ends all connections; no event follows. Not to be called on an event loop. */
  @Override
  public void close() {
    acceptor.close();
    feeds.values().forEach(RouterFeed::stop);
  }
}
