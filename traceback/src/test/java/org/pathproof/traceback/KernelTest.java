package org.pathproof.traceback;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.pathproof.traceback.Traces.key;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pathproof.linux.IcmpSender;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.collect.Collector;
import org.pathproof.traceback.collect.CollectorSettings;
import org.pathproof.traceback.collect.Finding;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.IcmpTypes;
import org.pathproof.traceback.wire.Leg;
import org.pathproof.traceback.wire.Message;
import org.pathproof.traceback.wire.Trace;

/** The three roles on real sockets and real forwarded packets. */
@ParameterizedClass
@EnumSource(Family.class)
class KernelTest {
  private static final IcmpTypes TYPES = IcmpTypes.DEFAULT;

  private final SmallNetwork net;

  KernelTest(Family family) {
    net = new SmallNetwork(family);
  }

  @BeforeEach
  void build() {
    net.build();
  }

  @AfterEach
  void remove() {
    net.close();
  }

  private static void eventually(ThrowingRunnable assertion) {
    await()
        .atMost(Duration.ofSeconds(60))
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .untilAsserted(assertion);
  }

  private static RoleStatus status(Traceback traceback) {
    return traceback.status().get(0);
  }

  private static void awaitCounts(Traceback traceback, Map<Fate, Long> counts) {
    eventually(
        () ->
            assertThat(status(traceback).counts())
                .as(status(traceback).toString())
                .isEqualTo(counts));
  }

  private Traceback start(TracebackSettings settings, RouterTable table) {
    Traceback traceback = net.start(settings, table);
    eventually(() -> assertThat(traceback.status()).allMatch(RoleStatus::running));
    return traceback;
  }

  /** Its table has a true path through 1, and a false one through 3. */
  private Traceback generator(int rate, int relay, RouterTable.Entry... more) {
    List<RouterTable.Entry> paths = new ArrayList<>(List.of(more));
    paths.add(new RouterTable.Entry(net.address(3, 7), AsPath.sequence(3, 13)));
    paths.add(new RouterTable.Entry(net.address(1, 7), AsPath.sequence(1, 1, 1)));
    return start(
        new TracebackSettings(
            7,
            TYPES,
            100,
            new TracebackSettings.Generating(
                1,
                rate,
                "r7",
                key(7),
                List.of(new TracebackSettings.RelayAddress(relay, net.address(relay, 7)))),
            null,
            null),
        new FixedTable(net.prefix(), paths, Map.of(net.address(9, 7), 9L, net.address(3, 7), 3L)));
  }

  private static TracebackSettings.Relaying relaying() {
    return new TracebackSettings.Relaying(1_000, Map.of(7L, List.of(key(7))));
  }

  private Traceback relay() {
    return start(new TracebackSettings(3, TYPES, 100, null, relaying(), null), FixedTable.EMPTY);
  }

  private Traceback collector(TracebackSettings.Relaying relaying) {
    return start(
        new TracebackSettings(
            1,
            TYPES,
            100,
            null,
            relaying,
            new CollectorSettings(
                List.of(net.prefix()),
                Set.of(),
                Set.of(),
                Map.of(),
                Map.of(7L, List.of(key(7))),
                Duration.ofMinutes(5))),
        FixedTable.EMPTY);
  }

  private static List<Finding> findings(Traceback collector) {
    return collector.withCollector(rules -> rules.review(Instant.now()));
  }

  private void send(int from, IpAddress to, List<byte[]> messages) {
    net.node(from)
        .call(
            () -> {
              try (IcmpSender sender = new IcmpSender()) {
                for (byte[] message : messages) {
                  sender.send(to, message);
                }
              }
              return null;
            });
  }

  @Test
  void bothCopiesReachTheBorderWithThePathAndLinkThatWereUsed() {
    Traceback collector = collector(null);
    Traceback relay = relay();
    Traceback generator = generator(1_000, 3);
    assertThat(collector.lastCollectedAt()).isNull();
    Instant before = Instant.now();
    net.node(7).run("ping -c 1 -w 30 " + net.host());
    net.ping(10);

    // The replies are sampled too, but have no BGP path. The router's own ping is not sampled.
    awaitCounts(generator, Map.of(Fate.ACCEPTED, 10L, Fate.NO_PATH, 10L));
    awaitCounts(relay, Map.of(Fate.ACCEPTED, 10L));
    awaitCounts(collector, Map.of(Fate.ACCEPTED, 10L, Fate.DUPLICATE, 10L));
    assertThat(collector.lastCollectedAt()).isBetween(before, Instant.now());
    assertThat(findings(collector)).isEmpty();
    assertThat(collector.withCollector(Collector::tree).root().children())
        .singleElement()
        .satisfies(
            node -> {
              assertThat(node.asn()).isEqualTo(7);
              assertThat(node.authenticated()).isEqualTo(10);
              assertThat(node.backLinks()).containsExactly(9L);
              assertThat(node.sources()).containsExactly(net.address(9, 7));
            });
  }

  @Test
  void followsPolicyRoutingToTheFalsePath() {
    Traceback collector = collector(null);
    generator(1_000, 3);
    net.node(7)
        .run(
            "ip route add %s via %s table 9; ip -%d rule add iif to9 table 9"
                .formatted(net.prefix(), net.address(3, 7), net.family == Family.IPV4 ? 4 : 6));
    net.ping(1);
    eventually(
        () ->
            assertThat(findings(collector))
                .extracting(Finding::path)
                .containsExactly(List.of(7L, 3L, 13L)));
  }

  @Test
  void aRelayAtTheDestinationsBorderTellsItsOwnCollector() {
    Traceback both = collector(relaying());
    net.node(7)
        .run(
            "nft 'add table inet t; add chain inet t c { type filter hook output priority 0; }; add rule inet t c %s daddr %s drop'"
                .formatted(net.family == Family.IPV4 ? "ip" : "ip6", net.host()));
    Traceback generator = generator(1_000, 1);
    net.ping(1);
    awaitCounts(both, Map.of(Fate.ACCEPTED, 1L));
    assertThat(both.withCollector(Collector::flows)).isOne();
    awaitCounts(generator, Map.of(Fate.FAILED, 1L, Fate.NO_PATH, 1L));
  }

  @Test
  void findsThePathBehindALinkLocalGatewayAndAmongEqualRoutes() {
    net.node(1).run("ip address add fe80::1/64 dev to7");
    net.node(7)
        .run(
            "ip route replace "
                + net.prefix()
                + " nexthop via inet6 fe80::1 dev to1 nexthop via inet6 fe80::2 dev to1");
    net.node(1).run("ip address add fe80::2/64 dev to7");
    Traceback generator = generator(1_000, 3);
    net.ping(5);
    eventually(
        () -> {
          net.ping(1);
          assertThat(status(generator).count(Fate.ACCEPTED)).isPositive();
        });
  }

  @Test
  void saysNothingWhereTwoPathsFit() {
    Traceback generator =
        generator(1_000, 3, new RouterTable.Entry(net.address(1, 7), AsPath.sequence(1, 2)));
    net.ping(3);
    awaitCounts(generator, Map.of(Fate.NO_PATH, 6L));
  }

  @Test
  void samplesAtTheStatedRate() {
    Traceback generator =
        start(
            new TracebackSettings(
                7,
                TYPES,
                100,
                new TracebackSettings.Generating(4, 5_000, "r7", null, List.of()),
                null,
                null),
            FixedTable.EMPTY);
    net.ping(400);
    // 200 of the 800 packets, give or take six standard deviations.
    eventually(() -> assertThat(status(generator).total()).isBetween(125L, 275L));
  }

  @Test
  void capsItsMessages() {
    Traceback generator = generator(10, 3);
    long start = System.nanoTime();
    net.ping(100);
    eventually(() -> assertThat(status(generator).total()).isEqualTo(200));
    long seconds = 1 + Duration.ofNanos(System.nanoTime() - start).toSeconds();
    assertThat(2 * status(generator).count(Fate.ACCEPTED)).isBetween(2L, 10 + 10 * seconds);
  }

  @Test
  void badMessagesAreCountedAndDroppedAndNoMessageIsTraced() {
    Traceback collector = collector(null);
    Traceback relay = relay();
    Traceback generator = generator(1_000, 3);
    Message good =
        Message.of(
            new Trace(
                0, Instant.now(), 1, "r9", net.address(9, 7), net.host(), List.of(9L, 1L), 24, 3),
            null);

    send(9, net.host(), damaged(good));
    send(9, net.address(3, 7), damaged(good.on(Leg.TO_RELAY)));

    awaitCounts(collector, Map.of(Fate.MALFORMED, 22L, Fate.ACCEPTED, 1L));
    awaitCounts(relay, Map.of(Fate.MALFORMED, 22L, Fate.REFUSED, 1L));
    net.ping(1);
    awaitCounts(generator, Map.of(Fate.ACCEPTED, 1L, Fate.NO_PATH, 1L));
  }

  /** Ten truncated, two oversized and ten random messages, then the good one. */
  private List<byte[]> damaged(Message message) {
    byte[] good = message.toBytes(TYPES);
    Random random = new Random(1);
    List<byte[]> messages =
        new ArrayList<>(List.of(Arrays.copyOf(good, 513), Arrays.copyOf(good, 1_400)));
    for (int i = 0; i < 10; i++) {
      messages.add(Arrays.copyOf(good, 8 + 5 * i));
      byte[] noise = new byte[8 + random.nextInt(500)];
      random.nextBytes(noise);
      System.arraycopy(good, 0, noise, 0, 2);
      messages.add(noise);
    }
    messages.add(good);
    return messages;
  }
}
