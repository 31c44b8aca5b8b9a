package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;
import static org.pathproof.policy.Simulation.REPLY;
import static org.pathproof.policy.Simulation.SILENCE;
import static org.pathproof.policy.Simulation.via;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.report.SteeringReport;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.steer.Kernel;

/** Steering against a simulated router that drops and delays what it is told. A is preferred. */
class UnreliableRouterTest implements Kernel {
  private static final List<Prefix> PREFIXES =
      IntStream.range(0, 30).mapToObj(i -> Prefix.parse("10.0." + i + ".0/24")).toList();

  private record Due(long at, Prefix prefix, PathAttributes copy) {}

  private final Map<Prefix, IpAddress> installed = new HashMap<>();
  private final Set<Prefix> moved = new HashSet<>();
  private final Deque<Due> underWay = new ArrayDeque<>();
  private Simulation sim;
  private Random random;
  private int dropPercent;
  private String obstacle;
  private boolean partnerSteers;

  private void start(long seed, SteeringSettings.Way way) {
    random = new Random(seed);
    installed.clear();
    underWay.clear();
    sim =
        new Simulation(
            setup -> {
              setup.steering = new SteeringSettings(way, false, null, 1000, 100);
              setup.kernel = this;
              setup.paired = partnerSteers;
              setup.list(A, 200);
            });
    sim.onCopy =
        (prefix, copy) -> {
          if (copy == null || random.nextInt(100) >= dropPercent) {
            underWay.add(new Due(sim.now + random.nextInt(1_500), prefix, copy));
          }
        };
    for (Prefix prefix : PREFIXES) {
      for (Peer peer : List.of(A, B)) {
        sim.announce(peer, prefix);
        sim.announce(peer, View.POST, prefix, Simulation.flagged(peer, prefix));
      }
    }
    run(2_000);
  }

  private void run(long millis) {
    for (long end = sim.now + millis; sim.now < end; ) {
      sim.run(100);
      while (!underWay.isEmpty() && underWay.peek().at <= sim.now) {
        Due due = underWay.poll();
        installed.compute(
            due.prefix, (prefix, old) -> due.copy == null ? null : due.copy.nextHop());
      }
      assertThat(steering().confirmed())
          .as("what is counted has happened")
          .isLessThanOrEqualTo(partnerSteers ? PREFIXES.size() : everMoved().size());
    }
  }

  private Set<Prefix> everMoved() {
    moved.addAll(installed.keySet());
    return moved;
  }

  private void fail(Peer peer) {
    moved.clear();
    sim.network = target -> via(target, peer) ? SILENCE : REPLY;
    PREFIXES.forEach(sim.policy.verdicts()::recheck);
  }

  private SteeringReport steering() {
    return sim.policy.reports().summary().steering();
  }

  @Override
  public Hops lookUp(
      Prefix prefix, IpAddress hint, ToIntFunction<IpAddress> longestMatch, boolean steered) {
    IpAddress hop =
        steered || sim.steered.containsKey(prefix)
            ? installed.getOrDefault(prefix, A.address())
            : A.address();
    return egress -> egress.nextHop().equals(partnerSteers ? B.address() : hop);
  }

  @Override
  public String keepUp(boolean steers) {
    return obstacle;
  }

  @Override
  public String steer(Prefix prefix, Egress egress) {
    if (random.nextInt(100) >= dropPercent) {
      installed.put(prefix, egress.nextHop());
    }
    return null;
  }

  @Override
  public void release(Prefix prefix) {
    installed.remove(prefix);
  }

  @ParameterizedTest
  @EnumSource(names = {"KERNEL", "BGP"})
  void everyMoveIsMadeInTheEndAndTakenBack(SteeringSettings.Way way) {
    for (long seed = 0; seed < 10; seed++) {
      dropPercent = 30;
      start(seed, way);
      fail(A);
      run(400_000);
      assertThat(installed).as("seed %d", seed).containsOnlyKeys(PREFIXES);
      assertThat(steering())
          .extracting(SteeringReport::confirmed, SteeringReport::stuck, SteeringReport::problems)
          .containsExactly(PREFIXES.size(), 0, List.of());
      assertThat(steering().retries()).isPositive();
      sim.network = target -> REPLY;
      run(Simulation.RECHECK.toMillis());
      assertThat(installed).isEmpty();
      assertThat(steering().wanted()).isZero();
      assertThat(sim.moves).hasSize(2 * PREFIXES.size());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"KERNEL", "BGP"})
  void aMoveThatNeverHappensIsStuckAndOneThatIsUndoneIsMadeAgain(SteeringSettings.Way way) {
    dropPercent = 100;
    start(1, way);
    fail(A);
    run(20_000);
    assertThat(steering().stuck()).isEqualTo(PREFIXES.size());
    assertThat(steering().problems()).singleElement().asString().contains("and 29 more is stuck");
    assertThat(sim.moves).isEmpty();
    dropPercent = 0;
    run(70_000);
    assertThat(steering().confirmed()).isEqualTo(PREFIXES.size());
    installed.clear();
    run(40_000);
    assertThat(installed).containsOnlyKeys(PREFIXES);
  }

  @ParameterizedTest
  @EnumSource(names = {"KERNEL", "BGP"})
  void aSpareThatFailsChangesNothing(SteeringSettings.Way way) {
    start(1, way);
    fail(B);
    run(60_000);
    assertThat(sim.count(State.INVALID)).isEqualTo(PREFIXES.size());
    assertThat(moved).isEmpty();
    assertThat(steering().wanted()).isZero();
  }

  @Test
  void aBackupSendsItsCopyThoughThePrimarysHasMovedTheTraffic() {
    partnerSteers = true;
    start(1, SteeringSettings.Way.BGP);
    fail(A);
    run(10_000);
    assertThat(sim.steered).containsOnlyKeys(PREFIXES);
  }

  @Test
  void aKernelThatCannotSteerIsDeclinedUntilItCan() {
    obstacle = "a flowtable; remove it";
    start(1, SteeringSettings.Way.KERNEL);
    fail(A);
    run(10_000);
    assertThat(installed).isEmpty();
    assertThat(steering().problems())
        .singleElement()
        .asString()
        .endsWith("is declined: " + obstacle);
    obstacle = null;
    run(2_000);
    assertThat(installed).containsOnlyKeys(PREFIXES);
  }
}
