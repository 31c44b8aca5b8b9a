package org.pathproof.bgp.speaker;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import java.io.IOException;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.testkit.BgpMessages;

/** A speaker at 127.0.0.3, and a listening socket at 127.0.0.2 for it to dial. */
abstract class SpeakerFixture {
  static final long AS = 65000;
  static final IpAddress LOCAL = IpAddress.parse("127.0.0.3");
  static final IpAddress REMOTE = IpAddress.parse("127.0.0.2");
  static final IpAddress ROUTER_ID = IpAddress.parse("192.0.2.100");
  static final byte[] OPEN = BgpMessages.usualOpen(AS);

  final Recorder heard = new Recorder();
  private final EventLoopGroup group =
      new MultiThreadIoEventLoopGroup(2, EpollIoHandler.newFactory());
  final BgpSpeaker speaker = new BgpSpeaker(group);
  private final List<AutoCloseable> sockets = new ArrayList<>();
  ServerSocket server;
  BgpSession session;

  @BeforeEach
  void listen() throws IOException {
    server = new ServerSocket();
    sockets.add(server);
    server.setReceiveBufferSize(32 * 1024);
    server.setSoTimeout(ScriptedPeer.PATIENCE_MILLIS);
    server.bind(Sockets.address(REMOTE, 0));
  }

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable socket : sockets) {
      socket.close();
    }
    speaker.close();
    group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
  }

  static ConditionFactory eventually() {
    return Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofMillis(ScriptedPeer.PATIENCE_MILLIS));
  }

  SessionSettings settings(long peerAs, IpAddress remote, boolean dial, int listenPort) {
    return new SessionSettings(
        "test",
        AS,
        peerAs,
        ROUTER_ID,
        LOCAL,
        remote,
        server.getLocalPort(),
        dial,
        listenPort,
        null,
        Duration.ofMinutes(3),
        Duration.ofMillis(50));
  }

  /** Starts the session, and takes its call. */
  ScriptedPeer connected(long peerAs) throws IOException {
    session = speaker.add(settings(peerAs, REMOTE, true, 0), heard);
    return answer();
  }

  /** An iBGP session that has no routes and has said so. */
  ScriptedPeer established(byte[] open) throws Exception {
    ScriptedPeer peer = connected(AS);
    peer.establish(open);
    assertThat(peer.table(Family.IPV4, Family.IPV6)).isEmpty();
    return peer;
  }

  ScriptedPeer answer() throws IOException {
    return keep(server.accept());
  }

  ScriptedPeer dial(IpAddress from, int port) throws IOException {
    return keep(new Socket(LOCAL.toInetAddress(), port, from.toInetAddress(), 0));
  }

  static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, LOCAL.toInetAddress())) {
      return probe.getLocalPort();
    }
  }

  void awaitError(String part) {
    eventually().untilAsserted(() -> assertThat(session.status().lastError()).contains(part));
  }

  void awaitState(String state) {
    eventually().untilAsserted(() -> assertThat(session.status().state()).isEqualTo(state));
  }

  private ScriptedPeer keep(Socket socket) throws IOException {
    sockets.add(socket);
    return new ScriptedPeer(socket);
  }
}
