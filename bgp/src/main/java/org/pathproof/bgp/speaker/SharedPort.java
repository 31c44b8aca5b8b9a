package org.pathproof.bgp.speaker;

import static java.util.Objects.requireNonNull;

import io.netty.channel.ChannelException;
import io.netty.channel.EventLoop;
import io.netty.channel.socket.SocketChannel;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.pathproof.model.IpAddress;
import org.pathproof.net.Acceptor;

/** One listening socket, which hands each connection to the session of its remote address. */
final class SharedPort {
  private final Map<IpAddress, BgpSession> sessions = new ConcurrentHashMap<>();
  private final String place;
  private final ErrorLog errors;
  private final Acceptor acceptor;

  SharedPort(BgpSession first, EventLoop loop) throws IOException {
    SessionSettings settings = first.settings();
    place = settings.local() + " port " + settings.listenPort();
    errors = new ErrorLog("BGP listener on " + place);
    acceptor =
        new Acceptor(
            "BGP",
            Sockets.address(settings.local(), settings.listenPort()),
            remote -> sessions.containsKey(remote) ? child -> accept(remote, child) : null);
    try {
      add(first);
      acceptor.bind(loop);
    } catch (IOException e) {
      acceptor.close();
      throw e;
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
          acceptor.channel(),
          Stream.concat(sessions.values().stream(), Stream.of(session))
              .map(BgpSession::settings)
              .toList());
    } catch (ChannelException e) {
      throw new IOException(
          "cannot set a TCP-MD5 password on " + place + ": " + Sockets.explain(e), e);
    }
    sessions.put(remote, session);
  }

  void close() {
    acceptor.close();
  }

  private synchronized void accept(IpAddress remote, SocketChannel child) {
    BgpSession session = requireNonNull(sessions.get(remote));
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
}
