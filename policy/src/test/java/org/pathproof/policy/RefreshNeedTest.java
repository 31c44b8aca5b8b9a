package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Marks;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;

class RefreshNeedTest {
  private static final Prefix P = Prefix.parse("203.0.113.0/24");

  @Test
  void onlyAChangeOfTreatmentAsksForARefreshAndOnlyOfThatNeighbor() {
    Simulation sim = new Simulation();
    sim.announce(A, P);
    sim.announce(B, P.half(true), Simulation.plain(B, 65002));
    sim.run(4_000);
    assertThat(sim.refreshed).isEmpty();
    sim.network = target -> Simulation.SILENCE;
    sim.recheck(P);
    assertThat(sim.refreshed).containsExactly(A.address());
    sim.refreshed.clear();
    sim.run(Duration.ofHours(1));
    assertThat(sim.refreshed).isEmpty();
  }

  @Test
  void aRouteThatTheRouterHeldOnOldDataIsNoticedByItsMarkOnce() {
    Simulation sim = new Simulation(setup -> setup.hold = true);
    sim.announce(A, P);
    sim.run(4_000);
    assertThat(sim.refreshed).containsExactly(A.address());
    sim.refreshed.clear();
    PathAttributes flagged = Simulation.flagged(B, P);
    sim.announce(B, P);
    sim.announce(
        B,
        View.POST,
        P,
        flagged.withLargeCommunities(List.of(Marks.HELD, flagged.largeCommunities().get(0))));
    sim.run(4_000);
    assertThat(sim.refreshed).containsExactly(B.address());
    sim.announce(B, View.POST, P, flagged);
    sim.refreshed.clear();
    sim.run(Duration.ofHours(1));
    assertThat(sim.refreshed).isEmpty();
  }
}
