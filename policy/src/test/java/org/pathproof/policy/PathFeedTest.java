package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;
import static org.pathproof.policy.Simulation.via;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Nlri;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.policy.feed.PathKeys.Signal;
import org.pathproof.policy.settings.LatencySettings;
import org.pathproof.policy.settings.SteeringSettings;

class PathFeedTest {
  private static final Prefix P = Prefix.parse("203.0.113.0/24");
  private static final Vrp[] ALIVE = {
    Vrp.exact(Prefix.parse("0.0.0.0/0"), 1), Vrp.exact(Prefix.parse("::/0"), 1)
  };

  private final Simulation sim =
      new Simulation(
          setup -> {
            setup.traits = Simulation.PATH_FEED;
            setup.steering =
                new SteeringSettings(
                    SteeringSettings.Way.FEED,
                    true,
                    new LatencySettings(Duration.ofMillis(20), Duration.ZERO),
                    1000,
                    100);
            setup.list(A, 200);
            setup.list(B, 100);
          });

  private static Vrp record(Peer peer, Signal signal) {
    return Vrp.exact(P, PathKeys.key(PathKeys.neighborId(peer.address()), signal));
  }

  private void assertFeed(Vrp... records) {
    sim.run(4_000);
    assertThat(sim.feed)
        .containsExactlyInAnyOrderElementsOf(
            Stream.concat(Stream.of(ALIVE), Stream.of(records)).toList());
  }

  @Test
  void keysNeverChange() {
    assertThat(PathKeys.key(PathKeys.neighborId(A.address()), Signal.INVALID))
        .isEqualTo(1502189003L);
  }

  @Test
  void eachNeighborHasItsOwnRecordAndNothingIsSteered() {
    assertFeed();
    sim.network = target -> via(target, A) ? Simulation.SILENCE : Simulation.REPLY;
    sim.announce(A, P);
    sim.announce(B, P);
    sim.announce(A, P.half(true), Simulation.plain(A, 65001));
    assertFeed(record(A, Signal.INVALID), record(B, Signal.VALID));
    assertThat(sim.steeringUpdates).isZero();

    sim.policy.setPaused(true);
    sim.run(0);
    assertThat(sim.feed).isEmpty();
    sim.policy.setPaused(false);
    sim.withdraw(B, P);
    assertFeed(record(A, Signal.INVALID));
  }

  @Test
  void anInvalidPathDoesNotCondemnAnUncheckedOneOfTheSameNeighbor() {
    sim.network = target -> Simulation.SILENCE;
    sim.announce(A, P);
    sim.send(
        new RouteEvent.Announce(
            A, 65001, View.PRE, List.of(new Nlri(P, 2)), Simulation.plain(A, 65001)));
    assertFeed(record(A, Signal.NOT_REQUESTED));
  }

  @Test
  void anUnusableCommunityIsReleasedUntilTheRouteGoes() {
    sim.announce(A, P, Simulation.flagged(A, Prefix.parse("198.51.100.0/24")));
    assertFeed(record(A, Signal.NOT_REQUESTED));
    sim.send(new RouteEvent.PeerDown(A, 65001, "down"));
    assertFeed();
  }

  @Test
  void aFasterPathIsPreferredThroughTheFeed() {
    sim.network =
        target -> ProbeResult.reached("reply", Duration.ofMillis(via(target, A) ? 90 : 10));
    sim.announce(A, P);
    sim.announce(B, P);
    assertFeed(record(A, Signal.VALID), record(B, Signal.PREFERRED));
    assertThat(sim.steeringUpdates).isZero();
  }

  @Test
  void aRouteThatOnlySharesANeighborsNextHopDoesNotSpeakForIt() {
    sim.network = target -> Simulation.SILENCE;
    sim.announce(A, P);
    sim.announce(new Peer(Peer.Type.LOCAL_INSTANCE, 0, A.address()), P, Simulation.plain(A, 65001));
    assertFeed(record(A, Signal.INVALID));
  }

  @Test
  void aBackupTakesOverAtTheThirdFailureInARow() {
    Simulation backup = new Simulation(setup -> setup.traits = Simulation.PATH_FEED);
    Vrp takeover = Vrp.exact(Prefix.parse("0.0.0.0/0"), PathKeys.TAKEOVER);
    for (String fault : Arrays.asList("silent", "silent", null, "silent", "silent")) {
      backup.policy.primaryAsked(fault);
      backup.run(500);
      assertThat(backup.feed).doesNotContain(takeover);
    }
    backup.policy.primaryAsked("silent");
    backup.run(500);
    assertThat(backup.feed).contains(takeover);
    assertThat(backup.policy.reports().summary().takenOver()).isEqualTo("silent");
    backup.policy.primaryAsked(null);
    backup.run(500);
    assertThat(backup.feed).doesNotContain(takeover);
  }
}
