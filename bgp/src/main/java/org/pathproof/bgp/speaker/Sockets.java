package org.pathproof.bgp.speaker;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelOption;
import io.netty.channel.ConnectTimeoutException;
import io.netty.channel.EventLoop;
import io.netty.channel.epoll.EpollChannelOption;
import io.netty.channel.socket.SocketChannel;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NoRouteToHostException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;

/**
 * Socket options. They are set directly, so that a refused TCP-MD5 key is an error, not a warning.
 */
final class Sockets {
  private Sockets() {}

  static InetSocketAddress address(IpAddress address, int port) {
    return new InetSocketAddress(address.toInetAddress(), port);
  }

  static void configure(Channel channel, SessionSettings settings) {
    long timeout =
        Math.max(settings.connectRetry().toMillis(), Limits.SHORTEST_CONNECT_TIMEOUT.toMillis());
    channel.config().setOption(ChannelOption.CONNECT_TIMEOUT_MILLIS, (int) timeout);
    channel.config().setOption(ChannelOption.TCP_NODELAY, true);
    channel.config().setOption(EpollChannelOption.TCP_NOTSENT_LOWAT, Limits.UNSENT_BYTES);
  }

  static void sign(Channel channel, Collection<SessionSettings> sessions) {
    Map<InetAddress, byte[]> keys = new HashMap<>();
    for (SessionSettings session : sessions) {
      if (session.password() != null) {
        keys.put(session.remote().toInetAddress(), session.password().getBytes(UTF_8));
      }
    }
    if (!keys.isEmpty()) {
      channel.config().setOption(EpollChannelOption.TCP_MD5SIG, keys);
    }
  }

  /**
   * Sends a last message and waits a moment for the peer to hang up. Closing with input unread
   * would reset the connection, and could lose the message.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The channel closes whether or not these succeed.
  static void closeAfter(SocketChannel channel, byte[] message) {
    channel.config().setAutoRead(true);
    channel
        .writeAndFlush(Unpooled.wrappedBuffer(message))
        .addListener((ChannelFutureListener) written -> channel.shutdownOutput());
    channel
        .eventLoop()
        .schedule(() -> reset(channel), Limits.LINGER.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** A reset reaches even a peer that has stopped reading. */
  @SuppressWarnings("FutureReturnValueIgnored") // Nothing is left to do if closing fails.
  static void reset(Channel channel) {
    if (channel.isOpen()) {
      channel.config().setOption(ChannelOption.SO_LINGER, 0);
      channel.close();
    }
  }

  static String explainDialFailure(SessionSettings settings, Throwable cause) {
    return "cannot connect from %s to %s port %d: %s"
        .formatted(
            settings.local(),
            settings.remote(),
            settings.port(),
            cause instanceof ConnectTimeoutException
                ? "no answer; check the route, and that both ends have the same password or none"
                : explain(cause));
  }

  /**
   * Runs a task on the loop, but only after its sockets have had a turn: a chain of plain tasks
   * could keep them waiting for a second.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The tasks deal with their own errors.
  static void afterReading(EventLoop loop, Runnable task) {
    try {
      loop.schedule(task, 0, TimeUnit.NANOSECONDS);
    } catch (RejectedExecutionException ignored) {
      // The loop has shut down, and has closed its channels.
    }
  }

  static String explain(Throwable cause) {
    if (cause instanceof NoRouteToHostException) {
      return "no route to it";
    }
    return Text.printable(cause.getMessage() == null ? cause.toString() : cause.getMessage());
  }
}
