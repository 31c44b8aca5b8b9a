package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.model.State.INVALID;
import static org.pathproof.model.State.NOT_REQUESTED;
import static org.pathproof.model.State.PENDING;
import static org.pathproof.model.State.VALID;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;
import static org.pathproof.policy.Simulation.NO_BUFFER;
import static org.pathproof.policy.Simulation.ORIGIN;
import static org.pathproof.policy.Simulation.RECHECK;
import static org.pathproof.policy.Simulation.REPLY;
import static org.pathproof.policy.Simulation.SILENCE;
import static org.pathproof.policy.Simulation.flag;
import static org.pathproof.policy.Simulation.plain;
import static org.pathproof.policy.Simulation.via;

import java.time.Duration;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.Verdict;
import org.pathproof.model.View;
import org.pathproof.policy.verdict.CheckRequest;

class VerdictTest {
  private static final Prefix P = Prefix.parse("203.0.113.0/24");

  private Simulation sim = new Simulation();

  private void settle(Peer... peers) {
    Arrays.stream(peers).forEach(peer -> sim.announce(peer, P));
    sim.run(4_000);
  }

  @ParameterizedTest
  @ValueSource(strings = {"203.0.113.0/24", "2001:db8:a::/48"})
  void aFlaggedRouteIsPendingThenValidThenFollowsItsPath(String text) {
    Prefix prefix = Prefix.parse(text);
    sim.announce(A, prefix);
    sim.run(0);
    assertThat(sim.state(A, prefix)).isEqualTo(PENDING);
    assertThat(sim.told(prefix)).isEqualTo(OriginValidity.NOT_FOUND);
    assertThat(sim.probes)
        .containsExactly(new ProbeTarget(Egress.via(A.address()), Simulation.validator(prefix)));
    sim.run(10);
    assertThat(sim.told(prefix)).isEqualTo(OriginValidity.VALID);

    sim.network = target -> SILENCE;
    sim.run(RECHECK.plusSeconds(2));
    assertThat(sim.told(prefix)).isEqualTo(OriginValidity.INVALID);
    assertThat(sim.reason(A, prefix)).isEqualTo("no reply");

    sim.network = target -> REPLY;
    sim.run(30_000);
    assertThat(sim.state(A, prefix)).isEqualTo(VALID);
    sim.withdraw(A, prefix);
    sim.run(0);
    assertThat(sim.feed).isEmpty();
  }

  @Test
  void anEchoedRouteStartsNoCheckButANewNextHopPathOrValidatorDoes() {
    settle(A);
    sim.announce(A, P);
    sim.announce(A, View.POST, P, Simulation.flagged(A, P));
    sim.run(1_000);
    assertThat(sim.probes).hasSize(1);

    for (PathAttributes changed :
        List.of(
            flag(plain(A, 65002, ORIGIN), P),
            flag(plain(B, 65002, ORIGIN), P),
            flag(plain(B, 65002, ORIGIN), P.half(false)))) {
      sim.announce(A, P, changed);
      sim.run(0);
      assertThat(sim.state(A, P)).isEqualTo(PENDING);
      sim.run(1_000);
      assertThat(sim.state(A, P)).isEqualTo(VALID);
    }
    assertThat(sim.probes).hasSize(4);
  }

  @Test
  void aProbeThatLeftBeforeThePathChangedDoesNotCountForIt() {
    sim.announce(A, P);
    sim.run(5);
    sim.network = target -> SILENCE;
    sim.announce(A, P, flag(plain(A, 65002, ORIGIN), P));
    sim.run(4_000);
    assertThat(sim.changes).extracting(path -> path.verdict().state()).containsExactly(INVALID);
  }

  @Test
  void pathsWithTheSameEgressAndValidatorShareAProbe() {
    sim.announce(A, P);
    sim.announce(B, P.half(true), Simulation.flagged(A, P));
    sim.run(1_000);
    assertThat(sim.probes).hasSize(1);
    assertThat(sim.count(VALID)).isEqualTo(2);
  }

  @Test
  void eachPathGetsItsOwnVerdict() {
    sim.network = target -> via(target, A) ? SILENCE : REPLY;
    settle(A, B);
    assertThat(List.of(sim.state(A, P), sim.state(B, P))).containsExactly(INVALID, VALID);
    assertThat(sim.told(P)).isEqualTo(OriginValidity.VALID);
    assertThat(sim.policy.reports().explain(P).get(0).told().why()).contains("another path");
  }

  @Test
  void anUnusableValidatorIsNeverProbed() {
    Prefix loopback = Prefix.parse("127.0.0.0/8");
    Prefix ipv6 = Prefix.parse("2001:db8::/32");
    sim.announce(A, P, Simulation.flagged(A, Prefix.parse("198.51.100.0/24")));
    sim.announce(A, loopback);
    sim.announce(A, ipv6, Simulation.flagged(A, P));
    sim.run(1_000);
    assertThat(sim.probes).isEmpty();
    assertThat(sim.count(NOT_REQUESTED)).isEqualTo(3);
    assertThat(sim.reason(A, P))
        .isEqualTo("validator 198.51.100.255 is outside the prefix 203.0.113.0/24");
    assertThat(sim.reason(A, loopback)).contains("not an ordinary unicast");
    assertThat(sim.reason(A, ipv6)).contains("whole IPv6 validator");
    assertThat(sim.feed).isEmpty();
  }

  @Test
  void aRouteThatTheRouterWouldHoldForeverIsReleased() {
    sim = new Simulation(setup -> setup.hold = true);
    sim.announce(A, P, Simulation.flagged(A, Prefix.parse("198.51.100.0/24")));
    sim.run(0);
    assertThat(sim.told(P)).isEqualTo(OriginValidity.VALID);
    sim.withdraw(A, P);
    sim.run(0);
    assertThat(sim.feed).isEmpty();
  }

  @Test
  void localErrorsAreNoEvidence() {
    sim.network = target -> NO_BUFFER;
    settle(A);
    assertThat(sim.state(A, P)).isEqualTo(PENDING);
    assertThat(sim.reason(A, P)).contains("no buffer space");
    sim.network = target -> REPLY;
    sim.run(2_000);
    sim.network = target -> NO_BUFFER;
    sim.run(Duration.ofHours(1));
    assertThat(sim.changes).extracting(path -> path.verdict().state()).containsExactly(VALID);
    assertThat(sim.probes).hasSizeLessThan(200);
  }

  @Test
  void anAgentThatCannotProbeDoesNotKeepARouteOut() {
    sim.network = target -> SILENCE;
    settle(A);
    sim.network = target -> NO_BUFFER;
    sim.run(30_000);
    assertThat(sim.state(A, P)).isEqualTo(INVALID);
    sim.run(60_000);
    assertThat(sim.state(A, P)).isEqualTo(PENDING);
    assertThat(sim.feed).isEmpty();
  }

  @Test
  void oneLostProbeIsForgivenButOneWrongIdentityIsNot() {
    settle(A);
    Iterator<ProbeResult> results =
        List.of(SILENCE, REPLY, ProbeResult.wrongIdentity("untrusted CA")).iterator();
    sim.network = target -> results.next();
    sim.recheck(P);
    assertThat(sim.changes).hasSize(1);
    sim.policy.verdicts().recheck(P);
    sim.run(100);
    assertThat(sim.path(A, P).verdict()).isEqualTo(new Verdict(INVALID, "untrusted CA"));
  }

  @Test
  void rechecksAreSpreadOutAndNeverLate() {
    IntStream.range(0, 200).forEach(i -> sim.announce(A, Prefix.parse("10.0." + i + ".0/24")));
    sim.run(RECHECK.multipliedBy(7).dividedBy(8));
    assertThat(sim.probes.size()).isBetween(260, 340);
    sim.run(RECHECK.dividedBy(8).plusMillis(10));
    assertThat(sim.probes).hasSize(400);
  }

  private void flap(int times) {
    for (int i = 0; i < times; i++) {
      sim.network = target -> via(target, A) ? SILENCE : REPLY;
      while (sim.path(A, P).check().roundTrip() != null || sim.state(A, P) == VALID) {
        sim.run(1_000);
      }
      sim.network = target -> REPLY;
      sim.run(6_000);
    }
  }

  @Test
  void aFlappingPathMustWorkForAWhileBeforeItIsValidAgain() {
    settle(A, B);
    flap(3);
    assertThat(sim.reason(A, P)).startsWith("damped");
    int changes = sim.changes.size();
    flap(5);
    assertThat(sim.changes).hasSize(changes);
    sim.run(30_000);
    assertThat(sim.state(A, P)).isEqualTo(VALID);
  }

  @Test
  void dampingEndsWhenTheOperatorAsks() {
    settle(A, B);
    flap(3);
    sim.recheck(P);
    assertThat(sim.state(A, P)).isEqualTo(VALID);
  }

  @Test
  void dampingEndsWhenTheLastOtherPathFails() {
    sim.announce(B, P);
    settle(A);
    flap(3);
    sim.network = target -> via(target, B) ? SILENCE : REPLY;
    sim.announce(B, P.half(true), Simulation.flagged(B, P));
    sim.run(4_000);
    assertThat(List.of(sim.state(A, P), sim.state(B, P))).containsExactly(VALID, INVALID);
  }

  @Test
  void aTargetPathIsInvalidOnlyWhileAnotherReachesTheTarget() {
    sim = new Simulation(setup -> setup.targets.put(P, Simulation.validator(P)));
    sim.network = target -> SILENCE;
    sim.announce(A, P, plain(A, 65001, ORIGIN));
    sim.announce(B, P, plain(B, 65002, ORIGIN));
    sim.run(4_000);
    assertThat(sim.count(PENDING)).isEqualTo(2);
    assertThat(sim.reason(A, P)).contains("no other path reaches the target");
    assertThat(sim.feed).isEmpty();

    // The host comes up. The path that is probed second must not be blamed for its old failure.
    sim.network = target -> REPLY;
    sim.run(10_000);
    assertThat(sim.changes)
        .extracting(path -> path.verdict().state())
        .containsExactly(VALID, VALID);

    sim.network = target -> via(target, A) ? SILENCE : REPLY;
    sim.recheck(P);
    assertThat(List.of(sim.state(A, P), sim.state(B, P))).containsExactly(INVALID, VALID);
    sim.withdraw(B, P);
    sim.run(0);
    assertThat(sim.state(A, P)).isEqualTo(PENDING);
    assertThat(sim.feed).isEmpty();
  }

  @Test
  void aCommunityOutranksATarget() {
    sim = new Simulation(setup -> setup.targets.put(P, IpAddress.parse("203.0.113.7")));
    settle(A);
    assertThat(sim.path(A, P).check().request())
        .isEqualTo(new CheckRequest(CheckRequest.Source.COMMUNITY, Simulation.validator(P)));
  }

  @Test
  void aFlaggedDefaultRouteCannotPutTheWholeTableBehindARecord() {
    Prefix everything = Prefix.parse("0.0.0.0/0");
    sim.announce(A, everything, Simulation.flagged(A, P));
    sim.run(1_000);
    assertThat(sim.state(A, everything)).isEqualTo(VALID);
    assertThat(sim.feed).isEmpty();
    assertThat(sim.policy.reports().explain(everything).get(0).told().why())
        .contains("so short a prefix");
  }

  @Test
  void ourOwnExportComingBackIsNeitherProbedNorCounted() {
    sim = new Simulation(setup -> setup.hold = true);
    sim.network = target -> via(target, A) ? SILENCE : REPLY;
    sim.announce(B, P, flag(plain(B, 65006, Simulation.LOCAL_AS, 65001, ORIGIN), P));
    settle(A);
    assertThat(sim.reason(B, P)).contains("loops");
    assertThat(sim.told(P)).isEqualTo(OriginValidity.INVALID);
    sim.withdraw(A, P);
    sim.run(0);
    assertThat(sim.routes()).isEmpty();
  }

  @Test
  void aProbeIsCancelledWhenItsLastPathGoesAndAPathThatReturnsGetsANewOne() {
    Prefix half = Prefix.parse("203.0.113.128/25");
    sim.announce(A, P);
    sim.announce(A, half);
    sim.run(0);
    assertThat(sim.probes).hasSize(1);
    sim.withdraw(A, half);
    sim.run(0);
    assertThat(sim.cancelled).isEmpty();
    sim.withdraw(A, P);
    sim.run(0);
    assertThat(sim.cancelled).isEqualTo(sim.probes);

    sim.announce(A, P);
    sim.run(10);
    assertThat(sim.reason(A, P)).doesNotContain("cancelled");
    sim.run(10);
    assertThat(sim.state(A, P)).isEqualTo(VALID);
    assertThat(sim.probes).hasSize(2);
  }
}
