package org.pathproof.rtr;

import static org.awaitility.Awaitility.await;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.pathproof.model.Aspa;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouterKey;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.testkit.Octets;

/** A server on loopback, with one cache for 127.0.0.1 and another for 127.0.0.2. */
abstract class ServerFixture {
  static final IpAddress ONE = IpAddress.parse("127.0.0.1");
  static final IpAddress TWO = IpAddress.parse("127.0.0.2");
  static final Vrp A = vrp("192.0.2.0/24");
  static final Vrp B = new Vrp(Prefix.parse("198.51.100.0/24"), 28, 4_200_000_000L);
  static final Vrp C = new Vrp(Prefix.parse("2001:db8::1:0/112"), 128, 0);
  static final RtrSettings VERSION_2 = settings(2, Duration.ZERO, 0, Duration.ZERO);
  static final Aspa ASPA = new Aspa(65001, List.of(65002L, 4_200_000_000L));
  static final RouterKey KEY = new RouterKey(65001, bytes("ab".repeat(20)), bytes("3004020200ff"));
  static final RtrSettings UNPACED = settings(1, Duration.ZERO, 0, Duration.ZERO);

  final EventLoopGroup group = new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
  private final List<RouterStub> routers = new ArrayList<>();
  RtrCache cache;
  RtrCache otherCache;
  RtrServer server;

  static RtrSettings settings(
      int version, Duration notifyInterval, int step, Duration stepInterval) {
    return new RtrSettings(
        version,
        Duration.ofSeconds(300),
        Duration.ofSeconds(1),
        Duration.ofSeconds(900),
        notifyInterval,
        step,
        stepInterval);
  }

  static Bytes bytes(String hex) {
    return Bytes.copyOf(Octets.hex(hex), 0, hex.length() / 2);
  }

  static Vrp vrp(String prefix) {
    return Vrp.exact(Prefix.parse(prefix), 65001);
  }

  static List<Vrp> many(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Vrp.exact(Prefix.of(IpAddress.ipv6(0x20010db8L << 32 | i, 0), 64), 65001))
        .toList();
  }

  static VrpDelta announce(Vrp... vrps) {
    return new VrpDelta(List.of(vrps), List.of());
  }

  static VrpDelta withdraw(Vrp... vrps) {
    return new VrpDelta(List.of(), List.of(vrps));
  }

  void start(RtrSettings settings) throws IOException {
    start(new RtrCache("one", group.next(), settings));
  }

  void start(RtrCache first) throws IOException {
    cache = first;
    otherCache = new RtrCache("two", group.next(), UNPACED);
    server =
        RtrServer.start(
            group,
            new InetSocketAddress(ONE.toInetAddress(), 0),
            Map.of(ONE, cache, TWO, otherCache));
  }

  void load(Vrp... vrps) {
    cache.load(VrpSet.of(List.of(vrps)));
    settle();
  }

  /** Waits until the event loop has run the calls made so far. */
  void settle() {
    group.submit(() -> {}).syncUninterruptibly();
  }

  RouterStub connect(int version) throws IOException {
    return connect(ONE, version);
  }

  RouterStub connect(IpAddress source, int version) throws IOException {
    RouterStub router = new RouterStub(server.address(), source, version);
    routers.add(router);
    return router;
  }

  RouterStub synced() throws IOException {
    RouterStub router = connect(1);
    router.sync();
    eventually(
        () -> cache.status().clients().get(cache.status().clients().size() - 1).serial() >= 0);
    return router;
  }

  static void eventually(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(2)).atMost(Duration.ofSeconds(60)).until(condition);
  }

  @AfterEach
  void stop() throws IOException {
    for (RouterStub router : routers) {
      router.close();
    }
    if (server != null) {
      server.close();
    }
    group.shutdownGracefully(0, 5, TimeUnit.SECONDS).syncUninterruptibly();
  }
}
