package org.pathproof.bmp;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.pathproof.model.IpAddress;
import org.pathproof.model.RouteEvent;
import org.pathproof.testkit.Octets;

/** A listener on loopback, for the routers "one" at 127.0.0.1 and "two" at 127.0.0.2. */
abstract class ListenerFixture {
  static final IpAddress ONE = IpAddress.parse("127.0.0.1");
  static final IpAddress TWO = IpAddress.parse("127.0.0.2");

  final RecordingSink sink = new RecordingSink();
  final RecordingSink otherSink = new RecordingSink();
  private final EventLoopGroup group =
      new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
  BmpListener listener;

  @BeforeEach
  void start() throws IOException {
    listener =
        BmpListener.start(
            group,
            new InetSocketAddress(ONE.toInetAddress(), 0),
            List.of(
                new BmpRouter(
                    "one", ONE, 65004, ReaderFixture.traits(null), AddPathMode.AUTO, sink),
                new BmpRouter(
                    "two", TWO, 65004, ReaderFixture.traits(null), AddPathMode.AUTO, otherSink)));
  }

  @AfterEach
  void stop() {
    listener.close();
    group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
  }

  Socket connect(IpAddress source) throws IOException {
    Socket socket =
        new Socket(ONE.toInetAddress(), listener.address().getPort(), source.toInetAddress(), 0);
    socket.setSoTimeout(30_000);
    socket.setTcpNoDelay(true);
    return socket;
  }

  /** Sends these bytes on a connection of their own, and returns the reason why it ended. */
  String session(byte[]... messages) throws IOException {
    int before = sink.events(RouteEvent.Disconnected.class).size();
    try (Socket socket = connect(ONE)) {
      socket.getOutputStream().write(Octets.concat(messages));
    }
    return sink.awaitEvents(RouteEvent.Disconnected.class, before + 1).get(before).reason();
  }
}
