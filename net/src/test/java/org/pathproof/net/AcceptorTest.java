package org.pathproof.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.Channel;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pathproof.model.IpAddress;

class AcceptorTest {
  private static final IpAddress KNOWN = IpAddress.parse("127.0.0.1");

  private final EventLoopGroup group =
      new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
  private final BlockingQueue<Boolean> keepAlives = new LinkedBlockingQueue<>();
  private Acceptor acceptor;

  @BeforeEach
  void listen() throws IOException {
    acceptor =
        Acceptor.bind(
            "BMP",
            group,
            new InetSocketAddress(KNOWN.toInetAddress(), 0),
            Map.of(KNOWN, this::own));
  }

  private void own(Channel channel) {
    keepAlives.add(channel.config().getOption(ChannelOption.SO_KEEPALIVE));
    channel.unsafe().closeForcibly();
  }

  @AfterEach
  void stop() {
    acceptor.close();
    group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
  }

  private void connectUntilClosed(IpAddress source) throws IOException {
    try (Socket socket =
        new Socket(
            KNOWN.toInetAddress(), acceptor.address().getPort(), source.toInetAddress(), 0)) {
      socket.setSoTimeout(30_000);
      assertThat(socket.getInputStream().read()).isEqualTo(-1);
    }
  }

  @Test
  void keepaliveIsOn() throws IOException {
    connectUntilClosed(KNOWN);
    assertThat(keepAlives).containsExactly(true);
  }

  @Test
  void unknownAddressesAreRefused() throws IOException {
    connectUntilClosed(IpAddress.parse("127.0.0.9"));
    assertThat(acceptor.lastRefused()).hasToString("127.0.0.9");
    assertThat(keepAlives).isEmpty();
  }

  @Test
  void aFailedAcceptDoesNotEndTheListener() throws IOException {
    group
        .submit(
            () ->
                acceptor
                    .channel()
                    .pipeline()
                    .fireExceptionCaught(new IOException("Too many open files")))
        .syncUninterruptibly();
    connectUntilClosed(KNOWN);
    assertThat(keepAlives).hasSize(1);
  }

  @Test
  void aPortInUseIsNamed() {
    assertThatThrownBy(() -> Acceptor.bind("BMP", group, acceptor.address(), Map.of()))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("127.0.0.1 port " + acceptor.address().getPort());
  }
}
