package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.model.IpAddress;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.model.Vrp;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.policy.restart.StartMode;
import org.pathproof.policy.settings.FeedSettings;
import org.pathproof.policy.settings.LatencySettings;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.policy.verdict.SavedPrefix;
import org.pathproof.policy.verdict.ValidatorCommunities;

class RestartTest {
  private static final Prefix PREFIX = Prefix.parse("203.0.113.0/24");
  private static final Peer A = Simulation.A;
  private static final Peer B = Simulation.B;
  private static final long START = 1_000_000;

  private final Map<Prefix, SavedPrefix> stored = new HashMap<>();

  private void store(Simulation sim) {
    for (SavedPrefix saved : sim.policy.saveQueue().take(Integer.MAX_VALUE)) {
      stored.compute(saved.prefix(), (prefix, old) -> saved.paths().isEmpty() ? null : saved);
    }
  }

  private Simulation restarted(
      Consumer<Simulation.Setup> settings, Collection<SavedPrefix> prefixes, boolean atOnce) {
    return new Simulation(
        settings.andThen(
            setup ->
                setup.resume =
                    policy ->
                        policy.start(
                            StartMode.of(true, prefixes != null, !atOnce), prefixes, START)));
  }

  private static Consumer<Simulation.Setup> anySettings(long seed, RandomNetwork network) {
    return setup -> {
      Random random = new Random(seed);
      random.nextLong();
      RandomNetwork.listNeighbors(setup);
      setup.traits =
          List.of(Simulation.ORIGIN_FEED, Simulation.PATH_FEED, Simulation.BY_THE_BOOK)
              .get(random.nextInt(3));
      setup.hold = random.nextBoolean();
      setup.targets = random.nextBoolean() ? network.targets : Map.of();
      setup.checks =
          CheckSettings.DEFAULTS.with(
              AlertKind.BOGON_PREFIX, random.nextBoolean() ? CheckMode.ENFORCE : CheckMode.ALERT);
      setup.steering =
          !setup.traits.equals(Simulation.PATH_FEED) && random.nextBoolean()
              ? new SteeringSettings(SteeringSettings.Way.BGP, false, null, 1000, 100)
              : null;
    };
  }

  @Test
  void theFeedIsTheSameAtEveryMomentOrNotServed() {
    for (long seed = 0; seed < 90; seed++) {
      RandomNetwork network = new RandomNetwork(new Random(seed));
      Consumer<Simulation.Setup> settings = anySettings(seed, network);
      Simulation before = new Simulation(settings);
      stored.clear();
      network.feed(before, () -> store(before));

      boolean nothingStored = seed % 3 == 0;
      boolean atOnce = seed % 3 == 1;
      Simulation after = restarted(settings, nothingStored ? null : stored.values(), atOnce);
      after.network = network::answer;
      after.run(500);
      String run = "seed " + seed;
      network.feed(
          after,
          () -> {
            if (atOnce || after.feedUpdates > 0) {
              assertThat(after.feed).as(run).isEqualTo(before.feed);
            }
          });
      assertThat(after.feed).as(run).isNotEmpty().isEqualTo(before.feed);
      assertThat(after.steered).as(run).isEqualTo(before.steered);
    }
  }

  @Test
  void newSettingsLeadToWhatAFreshStartWithThemDoes() {
    for (long seed = 0; seed < 60; seed++) {
      RandomNetwork network = new RandomNetwork(new Random(seed));
      Consumer<Simulation.Setup> software = setup -> setup.traits = Simulation.ORIGIN_FEED;
      software =
          seed % 2 == 0
              ? software
              : setup -> {
                setup.traits = Simulation.PATH_FEED;
                setup.steering = null;
              };
      Simulation changed = new Simulation(anySettings(seed, network).andThen(software));
      network.feed(changed, () -> {});
      Consumer<Simulation.Setup> later = anySettings(seed + 1000, network).andThen(software);
      changed.reconfigure(later);
      changed.run(30_000);

      Simulation fresh = new Simulation(later);
      network.feed(fresh, () -> {});
      assertThat(changed.feed).as("seed %d", seed).isEqualTo(fresh.feed);
      assertThat(changed.steered).as("seed %d", seed).isEqualTo(fresh.steered);
      assertThat(changed.policy.reports().summary().verdicts())
          .isEqualTo(fresh.policy.reports().summary().verdicts());
    }
  }

  @Test
  void aShorterRecheckAppliesToPathsThatAreWaiting() {
    Simulation sim = new Simulation();
    sim.announce(A, PREFIX);
    sim.run(1_000);
    sim.reconfigure(setup -> setup.recheck = Duration.ofSeconds(2));
    sim.run(2_000);
    assertThat(sim.probes).hasSizeGreaterThan(1);
  }

  private Simulation restartedWithAnInvalidPath() {
    Simulation before = new Simulation();
    before.network = target -> Simulation.SILENCE;
    before.announce(A, PREFIX);
    before.run(5_000);
    store(before);
    Simulation after = restarted(setup -> {}, stored.values(), true);
    after.network = before.network;
    after.connect();
    after.run(1);
    assertThat(after.told(PREFIX)).isEqualTo(OriginValidity.INVALID);
    store(after);
    return after;
  }

  @Test
  void aStoredVerdictGivesWayToTheFirstProbeAgainstIt() {
    Simulation sim = restartedWithAnInvalidPath();
    sim.network = target -> Simulation.REPLY;
    sim.run(6_000);
    assertThat(sim.told(PREFIX)).isEqualTo(OriginValidity.VALID);
  }

  @Test
  void aStoredRouteWaitsOutALongTableAndThenGoesIfItWasNotSent() {
    Simulation sim = restartedWithAnInvalidPath();
    for (int i = 0; i < 30_000; i++) {
      sim.announce(
          B, Prefix.of(IpAddress.ipv4(20 << 24 | i << 8), 24), Simulation.plain(B, 65001, 30));
      if (i % 300 == 0) {
        sim.run(1_000);
      }
    }
    assertThat(sim.told(PREFIX)).isEqualTo(OriginValidity.INVALID);
    sim.run(11_000);
    assertThat(sim.feed).isEmpty();
    store(sim);
    assertThat(stored).isEmpty();
  }

  @Test
  void aRecheckWithTheSameResultIsNotStoredAgain() {
    Simulation sim = new Simulation();
    sim.announce(A, PREFIX);
    sim.run(1_000);
    store(sim);
    sim.recheck(PREFIX);
    assertThat(sim.policy.saveQueue().take(10)).isEmpty();
    sim.policy.saveQueue().startOver();
    assertThat(sim.policy.saveQueue().take(10)).hasSize(1);
  }

  @Test
  void aPathThatWonByItsLatencyKeepsItsPlace() {
    Consumer<Simulation.Setup> settings =
        setup -> {
          RandomNetwork.listNeighbors(setup);
          setup.traits = Simulation.PATH_FEED;
          setup.steering =
              new SteeringSettings(
                  SteeringSettings.Way.FEED,
                  true,
                  new LatencySettings(Duration.ofMillis(20), Duration.ofMinutes(10)),
                  1000,
                  100);
        };
    Simulation before = new Simulation(settings);
    before.network =
        target -> ProbeResult.reached("", Duration.ofMillis(Simulation.via(target, A) ? 90 : 10));
    before.announce(A, PREFIX);
    before.announce(B, PREFIX);
    before.run(Duration.ofMinutes(30));
    store(before);
    Simulation after = restarted(settings, stored.values(), true);
    after.network = before.network;
    after.run(1);
    assertThat(after.feedUpdates).isZero();
    after.connect();
    after.run(1);
    assertThat(after.feed)
        .isEqualTo(before.feed)
        .contains(
            Vrp.exact(
                PREFIX, PathKeys.key(PathKeys.neighborId(B.address()), PathKeys.Signal.PREFERRED)));
  }

  @Test
  void aFeedIsNotKeptBackForEverFromARouterThatSendsNoTable() {
    Simulation sim = restarted(setup -> {}, null, true);
    sim.setRpki(List.of(new Vrp(PREFIX, 24, 1)), List.of(), Set.of());
    sim.run(Duration.ofMinutes(4));
    assertThat(sim.feedUpdates).isZero();
    assertThat(sim.policy.reports().summary().feedWaitsFor()).isEqualTo("the router's table");
    sim.run(Duration.ofSeconds(61));
    assertThat(sim.feed).hasSize(1);
  }

  @Test
  void beyondTheLimitOnRoutesNothingIsEnforcedUntilTheTableFitsAgain() {
    Simulation sim = new Simulation(setup -> setup.mostRoutes = 1);
    sim.network = target -> Simulation.SILENCE;
    sim.announce(A, PREFIX);
    sim.run(5_000);
    sim.announce(A, PREFIX);
    sim.run(1);
    assertThat(sim.told(PREFIX)).isEqualTo(OriginValidity.INVALID);
    sim.announce(B, PREFIX);
    sim.run(1);
    assertThat(sim.feed).isEmpty();
    assertThat(sim.policy.reports().summary().refusedRoutes()).isOne();
    sim.send(new RouteEvent.Connected());
    sim.run(1);
    assertThat(sim.told(PREFIX)).isEqualTo(OriginValidity.INVALID);
  }

  @Test
  void aReminderChangesNoRoutesStateAndGoesAgain() {
    for (long seed = 0; seed < 20; seed++) {
      RandomNetwork network = new RandomNetwork(new Random(seed));
      Simulation sim = new Simulation(setup -> setup.refresh = FeedSettings.Refresh.NONE);
      network.feed(sim, () -> {});
      Set<Vrp> before = Set.copyOf(sim.feed);
      sim.policy.routerSynced(false, sim.now);
      sim.run(1);
      for (PathReport path : sim.routes()) {
        Prefix prefix = path.route().prefix();
        long origin = path.route().attributes().asPath().origin(0);
        OriginValidity told = Simulation.rfc6811(before, prefix, origin);
        assertThat(Simulation.rfc6811(sim.feed, prefix, origin)).isEqualTo(told);
        if (told == OriginValidity.INVALID
            && path.verdict().state() == State.INVALID
            && ValidatorCommunities.flagged(path.route().attributes())) {
          assertThat(sim.feed).contains(new Vrp(prefix, 32, 0));
        }
      }
      sim.run(11_000);
      assertThat(sim.feed).isEqualTo(before);
    }
  }
}
