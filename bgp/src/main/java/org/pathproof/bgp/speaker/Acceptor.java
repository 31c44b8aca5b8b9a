package org.pathproof.bgp.speaker;

import io.netty.channel.ChannelException;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.EpollServerSocketChannel;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.pathproof.model.IpAddress;

/** One listening socket, which hands each connection to the session of its remote address. */
@SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
final class Acceptor extends ChannelInboundHandlerAdapter {
  private final Map<IpAddress, BgpSession> sessions = new ConcurrentHashMap<>();
  private final String place;
  private final ErrorLog errors;
  private final EpollServerSocketChannel channel;

  private Acceptor(SessionSettings settings) {
    place = settings.local() + " port " + settings.listenPort();
    errors = new ErrorLog("BGP listener on " + place);
    channel = new EpollServerSocketChannel(Sockets.family(settings.local()));
  }

  static Acceptor open(BgpSession first, EventLoop loop) throws IOException {
    SessionSettings settings = first.settings();
    Acceptor acceptor = new Acceptor(settings);
    acceptor.channel.config().setReuseAddress(true);
    acceptor.channel.pipeline().addLast(acceptor);
    acceptor.check(loop.register(acceptor.channel));
    try {
      acceptor.add(first);
      acceptor.check(
          acceptor.channel.bind(Sockets.address(settings.local(), settings.listenPort())));
      return acceptor;
    } catch (IOException e) {
      acceptor.close();
      throw e;
    }
  }

  private void check(ChannelFuture step) throws IOException {
    if (!step.awaitUninterruptibly().isSuccess()) {
      throw new IOException(
          "cannot listen for BGP on " + place + ": " + Sockets.explain(step.cause()), step.cause());
    }
  }

  synchronized void add(BgpSession session) throws IOException {
    IpAddress remote = session.settings().remote();
    BgpSession rival = sessions.get(remote);
    if (rival != null) {
      throw new IOException(
          "cannot listen for BGP from %s on %s: session %s already does"
              .formatted(remote, place, rival.settings().name()));
    }
    try {
      Sockets.sign(
          channel,
          Stream.concat(sessions.values().stream(), Stream.of(session))
              .map(BgpSession::settings)
              .toList());
    } catch (ChannelException e) {
      throw new IOException(
          "cannot set a TCP-MD5 password on " + place + ": " + Sockets.explain(e), e);
    }
    sessions.put(remote, session);
  }

  CompletableFuture<?> close() {
    CompletableFuture<?> closed = new CompletableFuture<>();
    if (channel.isOpen() && !channel.eventLoop().isShuttingDown()) {
      channel.close().addListener(unused -> closed.complete(null));
    } else {
      closed.complete(null);
    }
    return closed;
  }

  @Override
  public synchronized void channelRead(ChannelHandlerContext context, Object accepted) {
    SocketChannel child = (SocketChannel) accepted;
    IpAddress remote = IpAddress.of(child.remoteAddress().getAddress());
    BgpSession session = sessions.get(remote);
    if (session == null) {
      errors.report(
          "stranger", "refused a connection from " + remote + ", which is no configured peer", 1);
      child.unsafe().closeForcibly();
      return;
    }
    try {
      // The handshake may be older than the peer's key. All keys are named, as Netty would try to
      // remove the listener's other keys from this socket, and fail because it never had them.
      if (session.settings().password() != null) {
        Sockets.sign(child, sessions.values().stream().map(BgpSession::settings).toList());
      }
      session.accept(child);
    } catch (ChannelException e) {
      errors.report("cannot set the TCP-MD5 password of " + remote + ": " + Sockets.explain(e));
      child.unsafe().closeForcibly();
    }
  }

  /** Accepting fails when file descriptors run out; trying again at once would only spin. */
  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    errors.report("cannot accept a connection: " + Sockets.explain(cause));
    channel.config().setAutoRead(false);
    channel.eventLoop().schedule(() -> channel.config().setAutoRead(true), 1, TimeUnit.SECONDS);
  }
}
