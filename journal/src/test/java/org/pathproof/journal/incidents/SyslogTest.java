package org.pathproof.journal.incidents;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pathproof.journal.incidents.Samples.notice;

import io.netty.bootstrap.Bootstrap;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.epoll.EpollDomainDatagramChannel;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.channel.unix.DomainDatagramPacket;
import io.netty.channel.unix.DomainSocketAddress;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pathproof.config.AlertsConfig;
import org.pathproof.journal.Notice;

class SyslogTest {
  private static final String MESSAGE =
      "<28>1 1970-01-01T00:00:01Z "
          + Sink.hostName()
          + " pathproof "
          + ProcessHandle.current().pid()
          + " opened - incident 7 opened on edge (high): possible hijack by AS64500:"
          + " 203.0.113.0/24; caf?\\u000a [1000-7-opened]";
  private static final Notice NOTICE = notice(7, "café\n");

  private final EventLoopGroup loop =
      new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());

  @AfterEach
  void stop() {
    loop.shutdownGracefully(0, 1, TimeUnit.SECONDS).syncUninterruptibly();
  }

  private void deliver(AlertsConfig.Syslog server, Notice... notices) throws Exception {
    new SyslogSink(server, loop, Samples.PATIENCE).deliver(List.of(notices), 0);
  }

  @Test
  void overUdpEachMessageIsADatagramOfBoundedSize() throws Exception {
    try (DatagramSocket server = new DatagramSocket(0, InetAddress.getLoopbackAddress())) {
      server.setSoTimeout((int) Samples.PATIENCE.toMillis());
      deliver(
          new AlertsConfig.Syslog.Remote(false, "127.0.0.1", server.getLocalPort()),
          NOTICE,
          notice(8, "x".repeat(5_000)));
      DatagramPacket packet = new DatagramPacket(new byte[9_000], 9_000);
      server.receive(packet);
      assertThat(new String(packet.getData(), 0, packet.getLength(), UTF_8)).isEqualTo(MESSAGE);
      server.receive(packet);
      assertThat(packet.getLength()).isEqualTo(2_048);
    }
  }

  @Test
  void overTcpOctetsAreCounted() throws Exception {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      deliver(
          new AlertsConfig.Syslog.Remote(true, "127.0.0.1", server.getLocalPort()), NOTICE, NOTICE);
      try (Socket client = server.accept()) {
        assertThat(new String(client.getInputStream().readAllBytes(), UTF_8))
            .isEqualTo((MESSAGE.length() + " " + MESSAGE).repeat(2));
      }
    }
  }

  @Test
  void aRefusalIsAFailure() throws Exception {
    try (Socket notListening = new Socket()) {
      notListening.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      assertThatThrownBy(
              () ->
                  deliver(
                      new AlertsConfig.Syslog.Remote(
                          true, "127.0.0.1", notListening.getLocalPort()),
                      NOTICE))
          .isInstanceOf(Sink.Failure.class)
          .hasMessageContaining("refused");
    }
  }

  @Test
  void aLocalSocketGetsDatagramsOnceItIsThere(@TempDir Path folder) throws Exception {
    Path socket = folder.resolve("log");
    assertThatThrownBy(() -> deliver(new AlertsConfig.Syslog.Local(socket), NOTICE))
        .hasMessageContaining("there is no socket");
    BlockingQueue<String> received = new LinkedBlockingQueue<>();
    new Bootstrap()
        .group(loop)
        .channel(EpollDomainDatagramChannel.class)
        .handler(
            new SimpleChannelInboundHandler<DomainDatagramPacket>() {
              @Override
              protected void channelRead0(
                  ChannelHandlerContext context, DomainDatagramPacket packet) {
                received.add(packet.content().toString(UTF_8));
              }
            })
        .bind(new DomainSocketAddress(socket.toString()))
        .syncUninterruptibly();
    deliver(new AlertsConfig.Syslog.Local(socket), NOTICE);
    assertThat(received.poll(60, TimeUnit.SECONDS)).isEqualTo(MESSAGE);
  }
}
