package org.pathproof.net;

import io.netty.channel.IoEventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.Epoll;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.socket.SocketProtocolFamily;
import io.netty.util.concurrent.DefaultThreadFactory;
import io.netty.util.concurrent.EventExecutor;
import io.netty.util.concurrent.Future;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import org.pathproof.model.Family;

/** Starts and stops epoll threads. */
public final class EventLoops {
  private EventLoops() {}

  public static IoEventLoopGroup start(String name, int threads) throws IOException {
    if (!Epoll.isAvailable()) {
      throw nativeLibraryMissing("epoll", Epoll.unavailabilityCause());
    }
    return new MultiThreadIoEventLoopGroup(
        threads, new DefaultThreadFactory(name), EpollIoHandler.newFactory());
  }

  /** Waits for the threads to end, unless called from one of them. */
  public static void stop(IoEventLoopGroup group) {
    Future<?> stopped = group.shutdownGracefully(0, 5, TimeUnit.SECONDS);
    for (EventExecutor loop : group) {
      if (loop.inEventLoop()) {
        return;
      }
    }
    stopped.syncUninterruptibly();
  }

  public static SocketProtocolFamily socketFamily(Family family) {
    return family == Family.IPV4 ? SocketProtocolFamily.INET : SocketProtocolFamily.INET6;
  }

  public static IOException nativeLibraryMissing(String name, Throwable cause) {
    return new IOException(
        "cannot load the %s library (%s); it needs Linux on x86-64 or AArch64, and a temporary folder that allows execution"
            .formatted(name, cause),
        cause);
  }
}
