package org.pathproof.net;

import io.netty.channel.epoll.EpollSocketChannel;

/** Has the kernel notice within a minute that the other end of a quiet connection has gone. */
public final class KeepAlive {
  private static final int IDLE_SECONDS = 30;
  private static final int INTERVAL_SECONDS = 10;
  private static final int PROBES = 3;

  private KeepAlive() {}

  public static void enable(EpollSocketChannel channel) {
    channel
        .config()
        .setKeepAlive(true)
        .setTcpKeepIdle(IDLE_SECONDS)
        .setTcpKeepIntvl(INTERVAL_SECONDS)
        .setTcpKeepCnt(PROBES);
  }
}
