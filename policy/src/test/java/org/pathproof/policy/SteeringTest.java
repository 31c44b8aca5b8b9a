package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;
import static org.pathproof.policy.Simulation.ORIGIN;
import static org.pathproof.policy.Simulation.RECHECK;
import static org.pathproof.policy.Simulation.REPLY;
import static org.pathproof.policy.Simulation.SILENCE;
import static org.pathproof.policy.Simulation.flag;
import static org.pathproof.policy.Simulation.flagged;
import static org.pathproof.policy.Simulation.plain;
import static org.pathproof.policy.Simulation.via;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.Marks;
import org.pathproof.model.Nlri;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.settings.LatencySettings;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.verdict.VerdictOverride;

/** A is the preferred neighbour, and unless a test says otherwise it drops everything. */
class SteeringTest {
  private static final Prefix P = Prefix.parse("203.0.113.0/24");
  private static final Peer C = Peer.global(IpAddress.parse("192.0.2.10"));
  private static final int OPERATORS_COMMUNITY = 65004 << 16 | 1;

  private Simulation sim = simulation(setup -> {});

  private static Simulation simulation(Consumer<Simulation.Setup> more) {
    Simulation sim =
        new Simulation(
            setup -> {
              setup.steering =
                  new SteeringSettings(SteeringSettings.Way.BGP, false, null, 1000, 100);
              setup.list(A, 200);
              more.accept(setup);
            });
    sim.network = target -> via(target, A) ? SILENCE : REPLY;
    return sim;
  }

  private void accept(Peer peer, Prefix prefix, PathAttributes attributes) {
    sim.announce(peer, prefix, attributes);
    sim.announce(peer, View.POST, prefix, attributes);
  }

  private void settle(Peer... peers) {
    Arrays.stream(peers).forEach(peer -> accept(peer, P, flagged(peer, P)));
    sim.run(4_000);
  }

  private IpAddress steeredTo() {
    return sim.steered.containsKey(P) ? sim.steered.get(P).nextHop() : null;
  }

  private String why() {
    return sim.policy.reports().explain(P).stream()
        .map(Reports.Explanation::steering)
        .filter(Objects::nonNull)
        .findFirst()
        .orElse("");
  }

  private static PathAttributes with(
      PathAttributes base, List<Integer> communities, LargeCommunity... marks) {
    return new PathAttributes(
        2,
        base.asPath(),
        base.nextHop(),
        7,
        PathAttributes.ABSENT,
        communities,
        Stream.concat(base.largeCommunities().stream(), Stream.of(marks)).toList(),
        Bytes.copyOf(new byte[] {(byte) 0xc0, 35, 4, 0, 0, 0, 1}, 0, 7));
  }

  @Test
  void trafficMovesToTheValidPathAndBackAndASteadyFaultIsQuiet() {
    settle(A, B);
    assertThat(steeredTo()).isEqualTo(B.address());
    assertThat(sim.steered.get(P).localPref()).isEqualTo(1000);
    sim.run(Duration.ofHours(1));
    assertThat(sim.steeringUpdates).isEqualTo(1);
    assertThat(sim.refreshed).isEmpty();
    sim.network = target -> REPLY;
    sim.run(RECHECK);
    assertThat(sim.steered).isEmpty();
  }

  static Stream<RouteEvent> endsOfTheValidPath() {
    List<Nlri> route = List.of(new Nlri(P, 0));
    return Stream.of(
        new RouteEvent.Withdraw(B, 1, View.PRE, route),
        new RouteEvent.Withdraw(B, 1, View.POST, route),
        new RouteEvent.WithdrawFromAny(route, A),
        new RouteEvent.Announce(B, 1, View.PRE, route, flag(plain(B, 65009, ORIGIN), P)),
        new RouteEvent.Announce(B, 1, View.POST, route, flagged(C, P)),
        new RouteEvent.PeerDown(B, 1, "down"),
        new RouteEvent.Disconnected("reset"));
  }

  @ParameterizedTest
  @MethodSource("endsOfTheValidPath")
  void theSteeredCopyGoesTheMomentItsPathIsInDoubt(RouteEvent event) {
    settle(A, B);
    sim.send(event);
    sim.run(0);
    assertThat(sim.steered).isEmpty();
  }

  @Test
  void itGoesWhenItsPathFailsAndReturnsWhenTheRouterConfirmsIt() {
    settle(A, B);
    sim.send(new RouteEvent.Disconnected("reset"));
    sim.send(new RouteEvent.Connected());
    sim.run(0);
    settle(A, B);
    assertThat(steeredTo()).isEqualTo(B.address());
    sim.network = target -> SILENCE;
    sim.recheck(P);
    assertThat(sim.steered).isEmpty();
  }

  @Test
  void anInvalidPathThatIsAnnouncedAnewGetsNoTrafficWhileItIsChecked() {
    settle(A, B);
    accept(A, P, flag(plain(A, 65009, ORIGIN), P));
    sim.run(4_000);
    assertThat(sim.steeringUpdates).isEqualTo(1);
  }

  @Test
  void theBestValidPathIsByPreferenceThenLength() {
    accept(C, P, flag(plain(C, ORIGIN), P));
    settle(A, B);
    assertThat(steeredTo()).isEqualTo(C.address());

    sim = simulation(setup -> setup.list(B, 150));
    accept(C, P, flag(plain(C, ORIGIN), P));
    settle(A, B);
    assertThat(steeredTo()).isEqualTo(B.address());
  }

  @Test
  void aRouterThatAvoidsTheInvalidPathAnywayKeepsItsOwnChoice() {
    sim.network = target -> via(target, B) ? SILENCE : REPLY;
    settle(A, B, C);
    assertThat(sim.steered).isEmpty();
  }

  @Test
  void aPathThatImportPolicyDidNotAcceptIsNeverSteeredTo() {
    sim.announce(B, P);
    settle(A);
    assertThat(sim.steered).isEmpty();
    assertThat(why()).contains("accepted by its import policy");
    assertThat(sim.feed).as("with a nudge").containsOnly(Vrp.exact(P, ORIGIN), new Vrp(P, 32, 0));
    settle(B);
    assertThat(steeredTo()).isEqualTo(B.address());
    sim.run(10_000);
    assertThat(sim.feed).containsOnly(Vrp.exact(P, ORIGIN));
  }

  @Test
  void checkedPathsCannotPullTrafficFromAnUncheckedOne() {
    accept(C, P, plain(C, 65007, 65008, 65009, ORIGIN));
    settle(A, B);
    assertThat(sim.steered).isEmpty();
    assertThat(why()).contains("192.0.2.10 may be preferred");
  }

  @Test
  void norFromTheRoutersOwnRoute() {
    sim.announce(
        Peer.global(IpAddress.ipv4(0)), View.POST, P, PathAttributes.of(AsPath.EMPTY, null));
    settle(A, B);
    assertThat(why()).contains("originates");
    assertThat(sim.steered).isEmpty();
  }

  @Test
  void aPathThatTheRealRpkiForbidsIsNeverSteeredTo() {
    sim = simulation(setup -> setup.real.add(Vrp.exact(P, 64999)));
    settle(A, B);
    assertThat(sim.steered).isEmpty();
  }

  @Test
  void theCopyKeepsWhatPolicyAddedLessOurOwnMarks() {
    settle(A, B);
    sim.announce(
        B,
        View.POST,
        P,
        with(flagged(B, P), List.of(OPERATORS_COMMUNITY, Marks.NO_EXPORT), Marks.HELD));
    sim.run(0);
    assertThat(sim.steered.get(P))
        .usingRecursiveComparison()
        .ignoringFields("localPref")
        .isEqualTo(with(flagged(B, P), List.of(OPERATORS_COMMUNITY)));
  }

  @Test
  void aNoExportOfTheOperatorOrTheNeighborStaysEvenWithAForgedMark() {
    settle(A, B);
    sim.announce(B, View.POST, P, with(flagged(B, P), List.of(Marks.NO_EXPORT)));
    sim.run(0);
    assertThat(sim.steered.get(P).communities()).containsExactly(Marks.NO_EXPORT);

    sim.announce(B, P, with(flagged(B, P), List.of(), Marks.HELD));
    sim.announce(B, View.POST, P, with(flagged(B, P), List.of(Marks.NO_EXPORT), Marks.HELD));
    sim.run(0);
    assertThat(sim.steered.get(P).communities()).containsExactly(Marks.NO_EXPORT);
  }

  @Test
  void theLimitHoldsAndAFreedPlaceIsUsed() {
    List<Prefix> prefixes =
        IntStream.range(0, 105).mapToObj(i -> Prefix.parse("10.0." + i + ".0/24")).toList();
    prefixes.forEach(
        prefix -> List.of(A, B).forEach(peer -> accept(peer, prefix, flagged(peer, prefix))));
    sim.run(4_000);
    assertThat(sim.steered).hasSize(100);
    assertThat(sim.policy.reports().summary().steering().declined()).isEqualTo(5);
    List.copyOf(sim.steered.keySet()).subList(0, 7).forEach(prefix -> sim.withdraw(A, prefix));
    sim.run(0);
    assertThat(sim.steered).hasSize(98);
    assertThat(sim.policy.reports().summary().steering().declined()).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPauseTakesEverythingBackWhileProbingGoesOn(boolean hold) {
    Prefix dead = Prefix.parse("198.51.100.0/24");
    sim = simulation(setup -> setup.hold = hold);
    sim.announce(A, dead);
    settle(A, B);
    sim.policy.setPaused(true);
    sim.run(0);
    assertThat(sim.steered).isEmpty();
    assertThat(List.of(sim.told(P), sim.told(dead)))
        .as("a hold is released too")
        .containsOnly(hold ? OriginValidity.VALID : OriginValidity.NOT_FOUND);
    sim.network = target -> via(target, A) && P.contains(target.validator()) ? SILENCE : REPLY;
    sim.run(RECHECK);
    assertThat(sim.state(A, dead)).isEqualTo(State.VALID);
    sim.policy.setPaused(false);
    sim.run(0);
    assertThat(steeredTo()).isEqualTo(B.address());
    assertThat(sim.told(dead)).isEqualTo(OriginValidity.VALID);
  }

  @Test
  void anOverrideSteersLikeAVerdictOutlivesTheRouteAndEnds() {
    sim.network = target -> REPLY;
    settle(A, B);
    assertThat(
            sim.policy
                .verdicts()
                .override(
                    new VerdictOverride(P, C.address(), State.INVALID, sim.now + 60_000, ""),
                    sim.now))
        .isZero();
    assertThat(
            sim.policy
                .verdicts()
                .override(
                    new VerdictOverride(P, A.address(), State.INVALID, sim.now + 60_000, "drain"),
                    sim.now))
        .isEqualTo(1);
    sim.withdraw(A, P);
    sim.run(0);
    settle(A);
    assertThat(steeredTo()).isEqualTo(B.address());
    assertThat(sim.reason(A, P)).contains("overridden until", "(drain)", "the probes say valid");
    assertThat(
            sim.policy
                .verdicts()
                .override(new VerdictOverride(P, null, State.VALID, sim.now + 5_000, ""), sim.now))
        .isEqualTo(2);
    sim.run(0);
    assertThat(sim.steered).isEmpty();
    sim.run(6_000);
    assertThat(steeredTo()).as("the older override is back").isEqualTo(B.address());
    sim.run(50_000);
    assertThat(sim.steered).isEmpty();
    assertThat(sim.policy.verdicts().overrides()).isEmpty();
  }

  private void roundTrips(int millisViaA, int millisViaB) {
    sim.network =
        target ->
            ProbeResult.reached(
                "reply", Duration.ofMillis(via(target, A) ? millisViaA : millisViaB));
  }

  @Test
  void aFasterPathGetsTheTrafficOnlyWhileItKeepsItsMargin() {
    sim =
        simulation(
            setup ->
                setup.steering =
                    new SteeringSettings(
                        SteeringSettings.Way.BGP,
                        false,
                        new LatencySettings(Duration.ofMillis(20), Duration.ofMinutes(10)),
                        1000,
                        100));
    roundTrips(50, 31);
    settle(A, B);
    sim.run(Duration.ofHours(1));
    roundTrips(50, 30);
    sim.run(Duration.ofMinutes(10));
    assertThat(sim.steeringUpdates).isZero();
    sim.run(Duration.ofMinutes(16));
    assertThat(steeredTo()).isEqualTo(B.address());

    roundTrips(50, 200);
    sim.recheck(P);
    roundTrips(50, 30);
    sim.run(Duration.ofHours(1));
    assertThat(sim.steeringUpdates).as("one slow probe moves nothing").isEqualTo(1);

    roundTrips(50, 40);
    sim.run(RECHECK.multipliedBy(2).plusSeconds(1));
    assertThat(sim.steered).isEmpty();
  }

  @Test
  void withoutTheSettingLatencyMovesNothing() {
    roundTrips(500, 1);
    settle(A, B);
    sim.run(Duration.ofHours(1));
    assertThat(sim.steeringUpdates).isZero();
  }
}
