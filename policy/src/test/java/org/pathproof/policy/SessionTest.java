package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;
import org.pathproof.policy.report.Reports;

/** Views, Peer Down, and a router that goes away and returns. */
class SessionTest {
  private static final Prefix P = Prefix.parse("203.0.113.0/24");
  private static final Prefix Q = Prefix.parse("198.51.100.0/24");

  private final Simulation sim = new Simulation();

  private List<Prefix> prefixes() {
    return sim.routes().stream().map(path -> path.route().prefix()).toList();
  }

  private void reconnectWithOnlyP() {
    sim.announce(A, P);
    sim.announce(A, Q);
    sim.run(1_000);
    sim.send(new RouteEvent.Disconnected("reset"));
    sim.run(60_000);
    sim.send(new RouteEvent.Connected());
    sim.send(new RouteEvent.PeerUp(A, 65001, null));
    sim.run(20_000);
    sim.announce(A, P);
    sim.run(1_000);
    assertThat(sim.feed).hasSize(2);
    assertThat(sim.probes).hasSize(2);
    assertThat(sim.path(A, Q).route().stale()).isTrue();
  }

  @Test
  void aPrePolicyViewThatStaysShortOfTheAcceptedRoutesIsReported() {
    sim.announce(A, P);
    sim.announce(A, View.POST, P, Simulation.flagged(A, P));
    sim.announce(A, View.POST, Q, Simulation.flagged(A, Q));
    sim.announce(B, View.POST, Q, Simulation.flagged(B, Q));
    sim.run(5_000);
    assertThat(sim.policy.reports().summary().withPartialPrePolicy()).isEmpty();
    sim.run(6_000);
    assertThat(sim.policy.reports().summary().withPartialPrePolicy()).containsExactly(A);
    sim.announce(A, Q);
    sim.run(1_000);
    assertThat(sim.policy.reports().summary().withPartialPrePolicy()).isEmpty();
  }

  @Test
  void endOfRibSweepsWhatWasNotResentInThatViewAndFamily() {
    reconnectWithOnlyP();
    sim.send(new RouteEvent.EndOfRib(A, View.PRE, Family.IPV6));
    sim.send(new RouteEvent.EndOfRib(A, View.POST, Family.IPV4));
    sim.run(0);
    assertThat(prefixes()).containsExactly(Q, P);
    sim.send(new RouteEvent.EndOfRib(A, View.PRE, Family.IPV4));
    sim.run(0);
    assertThat(prefixes()).containsExactly(P);
    assertThat(sim.feed).containsExactly(Vrp.exact(P, Simulation.ORIGIN));
    assertThat(sim.changes).hasSize(2);
  }

  @Test
  void withoutEndOfRibTheSweepComesDespiteChurn() {
    reconnectWithOnlyP();
    for (int i = 0; i < 10; i++) {
      sim.announce(B, P, Simulation.plain(B, 65002 + i));
      sim.run(1_000);
    }
    assertThat(prefixes()).containsExactly(P, P);
  }

  @Test
  void theVerdictsOfARouterThatStaysAwayExpire() {
    sim.announce(A, P);
    sim.send(new RouteEvent.Disconnected("reset"));
    sim.run(Duration.ofMinutes(4));
    assertThat(sim.feed).hasSize(1);
    sim.run(Duration.ofMinutes(1));
    assertThat(sim.feed).isEmpty();
    assertThat(sim.policy.reports().sessions())
        .extracting(Reports.Session::downReason)
        .containsExactly("no longer reported by the router");
  }

  @Test
  void peerDownTakesOnlyThatSessionEvenIfItReturnsAtOnce() {
    Peer sameAddressInVrf = new Peer(Peer.Type.RD_INSTANCE, 7, A.address());
    sim.announce(A, P);
    sim.announce(sameAddressInVrf, P);
    sim.run(1_000);
    sim.send(new RouteEvent.PeerDown(A, 65001, "hold timer"));
    sim.send(new RouteEvent.PeerDown(B, 65002, "never up"));
    sim.announce(A, Q);
    sim.run(1_000);
    assertThat(sim.routes())
        .extracting(path -> path.verdict().reason())
        .containsExactly("echo reply", "routes in a VRF are not checked");
    assertThat(sim.feed).containsExactly(Vrp.exact(Q, Simulation.ORIGIN));
  }

  @Test
  void theBestViewOnOfferIsChecked() {
    Peer locRib = new Peer(Peer.Type.LOC_RIB, 0, IpAddress.ipv4(0));
    sim.announce(locRib, View.LOC, P, Simulation.flagged(A, P));
    sim.announce(B, View.OUT_POST, P, Simulation.flagged(B, P));
    for (View view : List.of(View.LOC, View.POST, View.PRE)) {
      sim.announce(view == View.LOC ? locRib : A, view, P, Simulation.flagged(A, P));
      sim.run(1_000);
      assertThat(sim.routes())
          .extracting(path -> path.route().view() + " " + path.verdict().state())
          .containsExactly(view + " valid");
      assertThat(sim.policy.reports().summary().routes()).isEqualTo(1);
      assertThat(sim.count(State.VALID)).isEqualTo(1);
    }
    // The step from post- to pre-policy is the same path, and keeps its verdict.
    assertThat(sim.probes).hasSize(2);
  }

  @Test
  void aPrePolicyViewOfOnlyWithdrawalsIsReportedAndPassedOver() {
    sim.withdraw(A, P);
    sim.announce(A, View.POST, P, Simulation.flagged(A, P));
    sim.run(1_000);
    assertThat(sim.state(A, P)).isEqualTo(State.VALID);
    assertThat(sim.policy.reports().summary().withoutPrePolicy()).containsExactly(A);
  }

  @Test
  void aLargeNeighborGoesInSlicesAndItsLastProbesAreNoEvidence() {
    List<Prefix> many =
        IntStream.range(0, 5_000)
            .mapToObj(i -> Prefix.of(IpAddress.ipv4(10 << 24 | i << 8), 24))
            .toList();
    many.forEach(prefix -> sim.announce(A, prefix));
    sim.policy.advance(sim.now);
    assertThat(sim.probes).hasSize(many.size());

    sim.send(new RouteEvent.PeerDown(A, 65001, "hold timer"));
    sim.announce(B, P);
    sim.policy.advance(sim.now);
    assertThat(sim.probes).as("the new route has not waited").hasSize(many.size() + 1);
    assertThat(sim.count(State.PENDING)).isBetween(many.size() / 2, many.size() - 1);

    sim.answers.forEach(answer -> sim.policy.probeEnded(answer.target(), answer.result(), sim.now));
    sim.answers.clear();
    sim.run(0);
    assertThat(sim.changes).extracting(path -> path.route().prefix()).containsExactly(P);
    assertThat(sim.feed).containsExactly(Vrp.exact(P, Simulation.ORIGIN));
  }
}
