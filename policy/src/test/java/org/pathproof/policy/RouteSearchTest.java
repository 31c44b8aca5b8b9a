package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.report.RouteQuery;
import org.pathproof.policy.report.RouteQuery.Match;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.policy.verdict.RecentProbes;
import org.pathproof.policy.verdict.VerdictOverride;

/** The indexes and tallies must say what a walk of the whole table says. */
class RouteSearchTest {
  private final Simulation world = new Simulation();

  private static Prefix prefix(int number) {
    return Prefix.of(IpAddress.ipv4(0x0b00_0000 + (number << 8)), 24);
  }

  private static RouteQuery inState(State state) {
    return new RouteQuery(null, false, state, null, null);
  }

  private static List<Route> routes(List<PathReport> paths) {
    return paths.stream().map(PathReport::route).toList();
  }

  private Reports.Session session(Peer peer) {
    return world.policy.reports().sessions().stream()
        .filter(each -> each.peer().equals(peer))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void indexesAndTalliesFollowAnyChurn() {
    Simulation churning =
        new Simulation(
            setup -> setup.checks = setup.checks.with(AlertKind.BOGON_PREFIX, CheckMode.ENFORCE));
    Random random = new Random(7);
    churning.network = target -> random.nextInt(3) == 0 ? Simulation.SILENCE : Simulation.REPLY;
    Set<String> seen = new HashSet<>();
    for (int step = 0; step < 1_500; step++) {
      Peer peer = random.nextBoolean() ? A : B;
      Prefix prefix =
          random.nextInt(4) == 0
              ? Prefix.parse("10." + random.nextInt(3) + ".0.0/16")
              : prefix(random.nextInt(12));
      switch (random.nextInt(12)) {
        case 0, 1 -> churning.withdraw(peer, prefix);
        case 2, 3 -> churning.announce(peer, prefix, Simulation.plain(peer, 1299, 3333));
        case 4 ->
            churning
                .policy
                .verdicts()
                .override(
                    new VerdictOverride(
                        prefix,
                        null,
                        random.nextBoolean() ? State.VALID : State.INVALID,
                        churning.now + 3_000,
                        ""),
                    churning.now);
        case 5 -> {
          if (random.nextInt(10) == 0) {
            churning.send(new RouteEvent.PeerDown(peer, 65001, "closed"));
          }
        }
        default -> churning.announce(peer, prefix);
      }
      churning.run(random.nextInt(600));
      List<PathReport> all = churning.routes();
      all.forEach(
          path -> seen.add(path.verdict().state() + (path.check() == null ? " unprobed" : "")));
      for (State state : State.values()) {
        List<Route> expected =
            routes(all.stream().filter(path -> path.verdict().state() == state).toList());
        assertThat(routes(churning.routes(inState(state)))).isEqualTo(expected);
        assertThat(churning.count(state)).isEqualTo(expected.size());
        for (Reports.Session session : churning.policy.reports().sessions()) {
          assertThat(
                  expected.stream().filter(route -> route.neighbor().peer().equals(session.peer())))
              .hasSize(session.verdicts().get(state));
        }
      }
    }
    assertThat(seen).contains("pending", "valid", "invalid", "invalid unprobed");
  }

  @Test
  void aFilterByVerdictFindsItsPathsInOneLook() {
    IntStream.range(0, 10_000)
        .forEach(i -> world.announce(A, prefix(i), Simulation.plain(A, 65001)));
    world.announce(B, prefix(9_999));
    world.run(100);
    Reports.Page page = world.policy.reports().routes(inState(State.VALID), Prefix.FIRST);
    assertThat(routes(page.paths())).extracting(Route::prefix).containsExactly(prefix(9_999));
    assertThat(page.next()).isNull();
    assertThat(world.policy.reports().routes(inState(State.NOT_REQUESTED), Prefix.FIRST).next())
        .isNotNull();
  }

  @Test
  void pagesEndBetweenPrefixesAndLoseNothing() {
    for (int i = 0; i < 1_200; i++) {
      world.announce(A, prefix(i));
      world.announce(B, prefix(i));
    }
    world.run(100);
    assertThat(world.routes(inState(State.VALID))).hasSize(2_400);
    for (State state : Arrays.asList(null, State.VALID)) {
      List<Route> paged = new ArrayList<>();
      for (Prefix cursor = Prefix.FIRST; cursor != null; ) {
        Reports.Page page = world.policy.reports().routes(inState(state), cursor, 7);
        assertThat(page.paths().size()).isEven().isLessThanOrEqualTo(8);
        paged.addAll(routes(page.paths()));
        cursor = page.next();
      }
      assertThat(paged).isEqualTo(routes(world.routes()));
    }
  }

  private List<String> find(String prefix, Match match, Long as, Long origin) {
    return world
        .routes(
            new RouteQuery(
                prefix == null ? null : Prefix.parse(prefix),
                match,
                null,
                null,
                null,
                as,
                origin,
                false))
        .stream()
        .map(path -> path.route().prefix().toString())
        .toList();
  }

  @Test
  void routesAreFoundByAddressAndByAs() {
    world.announce(A, Prefix.parse("0.0.0.0/0"), Simulation.plain(A));
    world.announce(A, Prefix.parse("11.0.0.0/8"), Simulation.plain(A, 1, 4_200_000_000L));
    world.announce(A, Prefix.parse("11.0.0.0/24"), Simulation.plain(A, 4_200_000_000L, 2));
    world.announce(A, Prefix.parse("11.1.0.0/16"), Simulation.plain(A, 1, 2, 3));
    world.run(100);
    assertThat(find("11.1.2.3/32", Match.COVERING, null, null))
        .containsExactly("0.0.0.0/0", "11.0.0.0/8", "11.1.0.0/16");
    assertThat(find("::1/128", Match.COVERING, null, null)).isEmpty();
    assertThat(find(null, Match.WITHIN, 4_200_000_000L, null))
        .containsExactly("11.0.0.0/8", "11.0.0.0/24");
    assertThat(find(null, Match.WITHIN, null, 2L)).containsExactly("11.0.0.0/24");
    assertThat(find(null, Match.WITHIN, null, Simulation.LOCAL_AS)).containsExactly("0.0.0.0/0");
    assertThat(find("11.1.0.0/16", Match.WITHIN, 2L, null)).containsExactly("11.1.0.0/16");
  }

  @Test
  void aNeighboursRoundTripsAreThoseOfItsLatestProbes() {
    world.network =
        target ->
            Simulation.via(target, B)
                ? Simulation.NO_BUFFER
                : ProbeResult.reached("reply", Duration.ofMillis(world.probes.size()));
    IntStream.range(0, 150).forEach(i -> world.announce(A, prefix(i)));
    world.run(100);
    assertThat(session(A).probes())
        .isEqualTo(
            new RecentProbes.Summary(
                100, 0, Duration.ofMillis(100), Duration.ofMillis(145), world.now - 90));
    world.announce(B, prefix(0));
    world.run(100);
    assertThat(session(B).probes()).as("a local error says nothing of the neighbour").isNull();
    world.network = target -> Simulation.SILENCE;
    world.run(Duration.ofMinutes(6));
    assertThat(session(A).probes().failed()).isEqualTo(100);
    assertThat(session(A).probes().median()).isNull();
  }
}
