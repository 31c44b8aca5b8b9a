package org.pathproof.bgp.speaker;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Runs BGP sessions. Those that listen on one address and port share a socket. Its methods block
 * briefly, so they are not for the group's own threads.
 */
public final class BgpSpeaker implements AutoCloseable {
  private final EventLoopGroup group;
  private final List<BgpSession> sessions = new ArrayList<>();
  private final Map<InetSocketAddress, SharedPort> ports = new HashMap<>();
  private boolean closed;

  /** The group stays the caller's, to shut down after {@link #close}. */
  public BgpSpeaker(EventLoopGroup epollGroup) {
    group = epollGroup;
  }

  /**
   * Starts a session. The listener can be called before this returns.
   *
   * @throws IOException if it cannot listen
   */
  public synchronized BgpSession add(SessionSettings settings, SessionListener listener)
      throws IOException {
    if (closed) {
      throw new IllegalStateException("the BGP speaker is closed");
    }
    BgpSession session = new BgpSession(settings, listener, group.next());
    if (settings.listenPort() != 0) {
      InetSocketAddress address = Sockets.address(settings.local(), settings.listenPort());
      SharedPort shared = ports.get(address);
      if (shared == null) {
        ports.put(address, new SharedPort(session, group.next()));
      } else {
        shared.add(session);
      }
    }
    sessions.add(session);
    session.start();
    return session;
  }

  /** Says Cease to every peer, and waits a moment for them to hang up. */
  @Override
  public synchronized void close() {
    if (closed) {
      return;
    }
    closed = true;
    ports.values().forEach(SharedPort::close);
    CompletableFuture<?>[] steps =
        sessions.stream().map(BgpSession::stop).toArray(CompletableFuture<?>[]::new);
    CompletableFuture.allOf(steps)
        .completeOnTimeout(null, Limits.CLOSE_WAIT.toMillis(), TimeUnit.MILLISECONDS)
        .join();
  }
}
