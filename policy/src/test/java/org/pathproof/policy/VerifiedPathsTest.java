package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;

/** Under {@code hold}, a path that worked before is let through while it is probed again. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class VerifiedPathsTest {
  private static final Prefix P = Prefix.parse("203.0.113.0/24");

  private final Simulation sim;

  VerifiedPathsTest(boolean pathFeed) {
    sim =
        new Simulation(
            setup -> {
              setup.hold = true;
              setup.traits = pathFeed ? Simulation.PATH_FEED : Simulation.ORIGIN_FEED;
              setup.list(Simulation.A, 100);
            });
    sim.announce(Simulation.A, P);
    sim.run(1_000);
    sim.network = target -> Simulation.SILENCE;
  }

  private boolean isHeldOnReturn(Duration away, PathAttributes attributes) {
    sim.withdraw(Simulation.A, P);
    sim.run(away);
    sim.probes.clear();
    sim.announce(Simulation.A, P, attributes);
    sim.run(1);
    assertThat(sim.probes).hasSize(1);
    assertThat(sim.state(Simulation.A, P)).isEqualTo(State.PENDING);
    return sim.feed.stream().noneMatch(record -> record.prefix().equals(P));
  }

  @Test
  void itIsNotHeldButCanStillFail() {
    assertThat(isHeldOnReturn(Duration.ofHours(2), Simulation.flagged(Simulation.A, P))).isFalse();
    sim.run(10_000);
    assertThat(sim.state(Simulation.A, P)).isEqualTo(State.INVALID);
    assertThat(isHeldOnReturn(Duration.ofMinutes(1), Simulation.flagged(Simulation.A, P))).isTrue();
  }

  @Test
  void itIsForgottenAfterADay() {
    assertThat(isHeldOnReturn(Duration.ofHours(25), Simulation.flagged(Simulation.A, P))).isTrue();
  }

  @Test
  void anotherAsPathIsHeld() {
    PathAttributes longer =
        Simulation.flag(Simulation.plain(Simulation.A, 65001, 65002, Simulation.ORIGIN), P);
    assertThat(isHeldOnReturn(Duration.ofMinutes(1), longer)).isTrue();
  }
}
