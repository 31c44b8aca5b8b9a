package org.pathproof.api;

import io.netty.channel.Channel;
import io.netty.channel.EventLoop;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;

/**
 * The open connections of one listener. One that awaits a reload outlasts the agent, which that may
 * restart.
 */
final class Connections {
  private final ChannelGroup ordinary;
  private final ChannelGroup lasting;

  Connections(EventLoop thread) {
    ordinary = new DefaultChannelGroup(thread, true);
    lasting = new DefaultChannelGroup(thread);
  }

  void opened(Channel channel) {
    ordinary.add(channel);
  }

  void keepUntilAnswered(Channel channel) {
    lasting.add(channel);
    ordinary.remove(channel);
  }

  /** Runs {@code last} once the lasting ones have ended too. */
  void close(Runnable last) {
    ordinary.close().awaitUninterruptibly();
    var unused = lasting.newCloseFuture().addListener(ended -> last.run());
  }
}
