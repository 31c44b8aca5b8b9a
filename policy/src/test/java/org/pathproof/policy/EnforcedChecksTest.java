package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.Verdict;
import org.pathproof.policy.verdict.VerdictOverride;

class EnforcedChecksTest {
  private static final String VICTIM = "20.30.0.0/16";
  private static final String PART = "20.30.5.0/24";

  private final SmallInternet net =
      new SmallInternet(
          setup -> {
            for (AlertKind check :
                List.of(AlertKind.ORIGIN, AlertKind.MORE_SPECIFIC, AlertKind.BOGON_PREFIX)) {
              setup.checks = setup.checks.with(check, CheckMode.ENFORCE);
            }
          });

  private OriginValidity told(String prefix, long origin) {
    return Simulation.rfc6811(net.sim.feed, Prefix.parse(prefix), origin);
  }

  @Test
  void aHijackIsInvalidAndTheOwnerIsNot() {
    net.announce(VICTIM, "1 3 20");
    assertThat(net.path(VICTIM, 1).verdict())
        .isEqualTo(new Verdict(State.INVALID, "origin check: AS20 originates a prefix of AS30"));
    assertThat(List.of(told(VICTIM, 20), told(VICTIM, 30)))
        .containsExactly(OriginValidity.INVALID, OriginValidity.VALID);
    net.announce(VICTIM, "1 4 30");
    assertThat(net.sim.feed).isEmpty();
    assertThat(net.sim.count(State.INVALID)).isZero();
  }

  @Test
  void theLastRouteToAnAddressIsNeverTakenAway() {
    net.announce(PART, "1 3 20");
    net.withdraw(VICTIM, 1);
    assertThat(told(PART, 20)).isEqualTo(OriginValidity.INVALID);
    net.withdraw(VICTIM, 2);
    assertThat(net.sim.feed).isEmpty();
    assertThat(net.alerts()).containsExactly("more-specific high 20");
    net.announce(VICTIM, "2 4 30");
    assertThat(told(PART, 20)).isEqualTo(OriginValidity.INVALID);
  }

  @Test
  void aLearnedCheckActsOnlyAtTheTopGradeButARuleAlways() {
    net.announce("20.11.0.0/16", "1 3 10");
    net.announce("10.1.0.0/16", "1 3 10");
    assertThat(net.path("20.11.0.0/16", 1).verdict().state()).isEqualTo(State.NOT_REQUESTED);
    assertThat(net.path("10.1.0.0/16", 1).verdict().state()).isEqualTo(State.INVALID);
  }

  @Test
  void anOverrideLiftsIt() {
    net.announce(VICTIM, "1 3 20");
    VerdictOverride override =
        new VerdictOverride(Prefix.parse(VICTIM), null, State.VALID, net.sim.now + 60_000, "");
    assertThat(net.sim.policy.verdicts().override(override, net.sim.now)).isOne();
    net.sim.run(1);
    assertThat(net.sim.feed).isEmpty();
    assertThat(net.sim.count(State.INVALID)).isZero();
    assertThat(net.path(VICTIM, 1).verdict().reason()).startsWith("overridden");
    net.sim.run(60_000);
    assertThat(told(VICTIM, 20)).isEqualTo(OriginValidity.INVALID);
  }

  @Test
  void anAlertHasTheCheckedPathsOfItsPrefixProbedAtOnce() {
    net.send(VICTIM, Simulation.flag(SmallInternet.attributes("2 4 30"), Prefix.parse(VICTIM)));
    net.sim.run(1_000);
    net.sim.probes.clear();
    net.announce(VICTIM, "1 3 20");
    assertThat(net.sim.probes).hasSize(1);
    net.sim.run(1_000);
    net.announce(PART, "1 3 20");
    assertThat(net.sim.probes).hasSize(2);
  }
}
