package org.pathproof.traceback.collect;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.pathproof.traceback.Traces.DESTINATION;
import static org.pathproof.traceback.Traces.SOURCE;
import static org.pathproof.traceback.Traces.key;
import static org.pathproof.traceback.Traces.path;
import static org.pathproof.traceback.Traces.trace;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.traceback.Traces;
import org.pathproof.traceback.collect.Finding.Kind;
import org.pathproof.traceback.wire.Fate;
import org.pathproof.traceback.wire.Message;
import org.pathproof.traceback.wire.Trace;

class CollectorTest {
  private static final Duration WINDOW = Duration.ofMinutes(5);
  private static final Set<Long> NEIGHBORS = Set.of(2L, 6L);
  private static final long SIGNER = 50;

  private Instant now = Traces.NOW;
  private Collector collector = collector();

  private static Collector collector() {
    Collector collector =
        new Collector(
            1,
            new CollectorSettings(
                List.of(Prefix.parse("203.0.113.0/24")),
                Set.of(),
                Set.of(99L),
                Map.of(7L, 20_000L, 8L, 20_000L),
                Map.of(SIGNER, List.of(key(SIGNER))),
                WINDOW));
    collector.addNeighbors(NEIGHBORS);
    return collector;
  }

  private Trace next(IpAddress source, List<Long> path, long oneIn) {
    now = now.plusNanos(1_000);
    return new Trace(0, now, oneIn, "r", source, DESTINATION, path, 24, 0);
  }

  private Fate accept(Trace trace) {
    return collector.accept(Message.of(trace, trace.sender() == SIGNER ? key(SIGNER) : null), now);
  }

  private void hear(int times, String... paths) {
    for (int i = 0; i < times; i++) {
      for (String path : paths) {
        assertThat(accept(next(SOURCE, path(path), 20_000))).isEqualTo(Fate.ACCEPTED);
      }
    }
  }

  private List<Finding> after(Duration time) {
    now = now.plus(time);
    return collector.review(now);
  }

  private List<Finding> findings() {
    return after(Findings.LAST_HOP_DELAY);
  }

  @Test
  void agreesWithTheNaiveAlgorithm() {
    Set<Kind> met = EnumSet.noneOf(Kind.class);
    for (int seed = 0; seed < 150; seed++) {
      Random random = new Random(seed);
      collector = collector();
      NaiveAlgorithm naive = new NaiveAlgorithm(NEIGHBORS, Set.of(7L, 8L));
      List<List<Long>> routes = new ArrayList<>(List.of(randomPath(random), randomPath(random)));
      for (int i = 0; i < 300; i++) {
        int flow = random.nextInt(2);
        if (random.nextInt(80) == 0) {
          routes.set(flow, randomPath(random));
        }
        List<Long> route = routes.get(flow);
        List<Long> path =
            route.subList(
                random.nextInt(12) > 0 ? 0 : random.nextInt(route.size() - 1), route.size());
        Trace trace = next(IpAddress.ipv4(SOURCE.ipv4Bits() + flow), path, 20_000);
        naive.accept(trace);
        accept(trace);
      }
      Set<String> found = new TreeSet<>();
      for (Finding finding : findings()) {
        met.add(finding.kind());
        (finding.kind() == Kind.SILENT ? finding.silent() : List.of(finding.suspect()))
            .forEach(as -> found.add(finding.kind() + " " + as));
      }
      assertThat(found).as("seed " + seed).isEqualTo(naive.findings);
    }
    assertThat(met).containsExactly(Kind.values());
  }

  private static List<Long> randomPath(Random random) {
    return Stream.concat(
            random.longs(7, 12).limit(random.nextInt(5)).distinct().boxed(),
            path(List.of("2 1", "2 1", "6 1", "6 1", "3 2 1", "4 1", "2 13").get(random.nextInt(7)))
                .stream())
        .toList();
  }

  @Test
  void honestRoutersAtUnequalRatesAreNeverCalledSilent() {
    Random random = new Random(1);
    List<Long> route = path("9 8 7 6 1");
    int[] oneIn = {1_000, 20_000, 60_000, 5_000};
    IntStream.range(0, 4).forEach(hop -> accept(next(SOURCE, route.subList(hop, 5), oneIn[hop])));
    for (int flow = 1; flow <= 30; flow++) {
      for (int thousandPackets = 0; thousandPackets < 1_000; thousandPackets++) {
        for (int hop = 0; hop < oneIn.length; hop++) {
          if (random.nextInt(oneIn[hop]) < 1_000) {
            assertThat(
                    accept(
                        next(
                            IpAddress.ipv4(SOURCE.ipv4Bits() + flow),
                            route.subList(hop, 5),
                            oneIn[hop])))
                .isEqualTo(Fate.ACCEPTED);
          }
        }
      }
    }
    assertThat(findings()).isEmpty();
  }

  @Test
  void namesTheSilentParticipantsOnceSilenceIsUnlikely() {
    hear(34, "5 4 8 7 3 2 1", "4 8 7 3 2 1", "2 1");
    assertThat(findings()).isEmpty();
    hear(1, "4 8 7 3 2 1");
    assertThat(findings())
        .extracting(Finding::kind, Finding::suspect, Finding::silent, Finding::authenticated)
        .containsExactly(tuple(Kind.SILENT, 4L, List.of(8L, 7L), false));
    assertThat(after(WINDOW)).isEmpty();
    assertThat(collector.flows()).isZero();
  }

  @Test
  void anAsTakesPartOnlyWhileItWasHeardLately() {
    hear(1, "3 2 1");
    assertThat(after(WINDOW)).isEmpty();
    hear(35, "50 3 2 1");
    assertThat(findings())
        .extracting(Finding::silent, Finding::authenticated)
        .containsExactly(tuple(List.of(3L), false));
    assertThat(after(Participants.LATELY)).isEmpty();
    hear(100, "50 3 2 1");
    assertThat(findings()).isEmpty();
  }

  @Test
  void spoofedMessagesNeitherHastenNorResetAnAuthenticatedFinding() {
    accept(next(IpAddress.parse("192.0.2.1"), path("7 2 1"), 1));
    hear(34, "50 7 2 1", "6 1");
    assertThat(findings())
        .extracting(Finding::kind, Finding::authenticated)
        .containsExactly(tuple(Kind.INCONSISTENT, false));
    hear(1, "50 7 2 1");
    assertThat(findings())
        .filteredOn(Finding::authenticated)
        .extracting(Finding::silent)
        .containsExactly(List.of(7L));
  }

  @Test
  void convergenceIsOnlyAWarning() {
    hear(30, "9 8 6 1", "8 6 1");
    collector.addNeighbors(Set.of(2L));
    hear(2, "9 7 2 1", "8 6 1");
    hear(100, "9 7 2 1", "7 2 1");
    hear(1, "9 4 1");
    after(Duration.ofSeconds(2))
        .forEach(finding -> assertThat(finding.kind()).isEqualTo(Kind.INCONSISTENT));
    collector.addNeighbors(Set.of(4L));
    assertThat(findings()).extracting(Finding::kind).containsOnly(Kind.INCONSISTENT);
  }

  @Test
  void onlyFreshNewsOfOurOwnRoutesCounts() {
    IpAddress elsewhere = IpAddress.parse("192.0.2.1");
    assertThat(accept(new Trace(0, now, 1, "r", SOURCE, elsewhere, path("7 13"), 24, 0)))
        .isEqualTo(Fate.NOT_OURS);
    assertThat(accept(new Trace(0, now, 1, "r", SOURCE, DESTINATION, path("7 13"), 0, 0)))
        .isEqualTo(Fate.OTHER_ROUTE);
    assertThat(accept(trace("7 99", now, 0))).isEqualTo(Fate.OTHER_ROUTE);
    assertThat(accept(trace("7 13", now.minusSeconds(61), 0))).isEqualTo(Fate.STALE);
    assertThat(collector.accept(Message.of(trace("50 13", now, 0), key(7)), now))
        .isEqualTo(Fate.REFUSED);
    assertThat(findings()).isEmpty();

    Trace moreSpecific = new Trace(0, now, 1, "r\u001b", SOURCE, DESTINATION, path("7 13"), 25, 0);
    assertThat(accept(moreSpecific)).isEqualTo(Fate.ACCEPTED);
    assertThat(accept(moreSpecific)).isEqualTo(Fate.DUPLICATE);
    assertThat(findings().get(0).detail())
        .startsWith("AS13 is a false origin of 203.0.113.0/25")
        .doesNotContain("\u001b");
  }

  @Test
  void aFloodFillsOnlyItsOwnQuota() {
    Random random = new Random(1);
    Map<Fate, Integer> fates = new EnumMap<>(Fate.class);
    for (int i = 0; i < 130_000; i++) {
      List<Long> path =
          List.of(100L + i, i % 3 == 0 ? 1_000_000L + i : 2, i % 3 == 1 ? 2_000_000L + i : 1);
      fates.merge(
          accept(next(IpAddress.ipv4(0x0a00_0000 + random.nextInt(50_000)), path, 1)),
          1,
          Integer::sum);
    }
    assertThat(fates).containsOnlyKeys(Fate.ACCEPTED, Fate.OVER_LIMIT);
    assertThat(collector.flows()).isEqualTo(Collector.MOST_FLOWS);
    assertThat(findings()).hasSize(3 * Findings.MOST_UNAUTHENTICATED);

    hear(1, "50 12 13", "50 6 1");
    assertThat(findings())
        .filteredOn(Finding::authenticated)
        .extracting(Finding::suspect)
        .containsExactly(13L);
    PathTree tree = collector.tree();
    assertThat(tree.isTruncated()).isTrue();
    assertThat(tree.root().children()).extracting(PathTree.Node::asn).containsExactly(2L, 6L);
    assertThat(after(WINDOW)).isEmpty();
    assertThat(collector.flows()).isZero();
  }
}
