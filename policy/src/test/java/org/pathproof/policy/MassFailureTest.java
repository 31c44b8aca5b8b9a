package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.model.State.INVALID;
import static org.pathproof.model.State.PENDING;
import static org.pathproof.model.State.VALID;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;
import static org.pathproof.policy.Simulation.RECHECK;
import static org.pathproof.policy.Simulation.REPLY;
import static org.pathproof.policy.Simulation.SILENCE;
import static org.pathproof.policy.Simulation.via;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;

class MassFailureTest {
  private static final int PREFIXES = 200;

  private Simulation sim = new Simulation();

  private void announce(int prefixes, Peer... peers) {
    for (Peer peer : peers) {
      IntStream.range(0, prefixes)
          .forEach(i -> sim.announce(peer, Prefix.parse("10.0." + i + ".0/24")));
    }
    sim.run(10_000);
  }

  private void breakFirst(int prefixes) {
    sim.network = target -> (target.validator().ipv4Bits() >> 8 & 255) < prefixes ? SILENCE : REPLY;
  }

  @ParameterizedTest
  @CsvSource({"200, 1", "200, 2", "130, 3", "110, 4"})
  void whenMostPrefixesFailEverywhereNothingChanges(int broken, int seed) {
    sim = new Simulation(setup -> setup.seed = seed);
    announce(PREFIXES, A, B);
    sim.changes.clear();
    breakFirst(broken);
    sim.run(RECHECK.multipliedBy(2));
    assertThat(sim.changes).isEmpty();
    assertThat(sim.alarm).contains("mass failure");
    assertThat(sim.reason(A, Prefix.parse("10.0.0.0/24"))).contains("mass-failure guard");

    breakFirst(0);
    sim.run(10_000);
    assertThat(sim.alarm).isNull();
    sim.run(RECHECK);
    assertThat(sim.changes).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 40, 90})
  void aMinorityThatFailsEverywhereIsInvalid(int broken) {
    announce(PREFIXES, A, B);
    breakFirst(broken);
    sim.run(RECHECK.plusSeconds(10));
    assertThat(sim.count(INVALID)).isEqualTo(2 * broken);
    assertThat(sim.alarm).isNull();
  }

  @Test
  void whatIsStillBrokenAfterTheAlarmIsThenJudged() {
    breakFirst(PREFIXES);
    announce(PREFIXES, A);
    assertThat(sim.count(PENDING)).isEqualTo(PREFIXES);
    assertThat(sim.alarm).isNotNull();
    breakFirst(5);
    sim.run(20_000);
    assertThat(List.of(sim.count(INVALID), sim.count(VALID))).containsExactly(5, PREFIXES - 5);
    assertThat(sim.changes).hasSize(PREFIXES);
  }

  @Test
  void oneUpstreamThatDropsEverythingIsNoFaultOfTheAgent() {
    sim.network = target -> via(target, A) ? SILENCE : REPLY;
    announce(PREFIXES, A, B);
    assertThat(List.of(sim.count(INVALID), sim.count(VALID))).containsExactly(PREFIXES, PREFIXES);
    assertThat(sim.alarm).isNull();
  }

  @Test
  void aFewDozenPrefixesMayAllFail() {
    breakFirst(PREFIXES);
    announce(36, A);
    assertThat(sim.count(INVALID)).isEqualTo(36);
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 1_500, 2_500, 4_000, 9_000})
  void aShortOutageOfTheAgentChangesNothingWheneverItEnds(int millis) {
    announce(PREFIXES, A, B);
    sim.run(RECHECK.multipliedBy(4).dividedBy(5));
    sim.changes.clear();
    breakFirst(PREFIXES);
    sim.run(millis);
    breakFirst(0);
    sim.run(RECHECK);
    assertThat(sim.changes).isEmpty();
  }

  @Test
  void targetsThatNeverAnsweredRaiseNoAlarm() {
    Map<Prefix, IpAddress> targets = new HashMap<>();
    IntStream.range(0, PREFIXES)
        .forEach(
            i ->
                targets.put(
                    Prefix.parse("10.0." + i + ".0/24"), IpAddress.parse("10.0." + i + ".1")));
    sim = new Simulation(setup -> setup.targets = targets);
    breakFirst(PREFIXES);
    targets.keySet().forEach(prefix -> sim.announce(A, prefix, Simulation.plain(A, 65001)));
    sim.run(10_000);
    assertThat(sim.count(PENDING)).isEqualTo(PREFIXES);
    assertThat(sim.alarm).isNull();
  }
}
