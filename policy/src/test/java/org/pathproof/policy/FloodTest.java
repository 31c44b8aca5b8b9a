package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.Simulation.A;

import org.junit.jupiter.api.Test;
import org.pathproof.model.IpAddress;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;

/** The feed to a router that overflows, and is taking in a large table. */
class FloodTest {
  private Simulation sim = new Simulation();
  private int next;

  private void floodForASecond(int plain, int flagged) {
    for (int i = 0; i < plain + flagged; i++) {
      Prefix prefix = Prefix.of(IpAddress.ipv4(10 << 24 | next++ << 4), 28);
      sim.announce(
          A, prefix, i < plain ? Simulation.plain(A, 65001) : Simulation.flagged(A, prefix));
    }
    sim.run(1_000);
  }

  @Test
  void aFewVerdictsPassAtOnceAndManyWaitUntilItIsOver() {
    floodForASecond(100_000, 5);
    assertThat(sim.feed).hasSize(5);
    floodForASecond(5_000, 500);
    floodForASecond(5_000, 500);
    assertThat(sim.feed).hasSize(5);
    sim.run(5_000);
    assertThat(sim.feed).hasSize(1_005);
  }

  @Test
  void aFloodThatNeverEndsDoesNotHoldThemForEver() {
    floodForASecond(100_000, 500);
    for (int second = 0; second < 181; second++) {
      floodForASecond(2_000, 0);
    }
    assertThat(sim.feed).hasSize(500);
  }

  @Test
  void aRouteThatNeedsItsShieldDoesNotWait() {
    sim =
        new Simulation(
            setup -> setup.targets.put(Prefix.parse("192.0.2.0/24"), IpAddress.parse("192.0.2.1")));
    Prefix checked = Prefix.parse("203.0.113.0/24");
    sim.announce(A, checked);
    floodForASecond(100_000, 0);
    floodForASecond(5_000, 500);
    assertThat(sim.feed).hasSize(1);
    sim.announce(A, checked.half(true), Simulation.plain(A, Simulation.ORIGIN));
    sim.run(0);
    assertThat(sim.told(checked.half(true))).isEqualTo(OriginValidity.VALID);
  }
}
