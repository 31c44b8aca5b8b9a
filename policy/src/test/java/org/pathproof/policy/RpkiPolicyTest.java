package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.policy.Simulation.A;
import static org.pathproof.policy.Simulation.B;
import static org.pathproof.policy.Simulation.ORIGIN;
import static org.pathproof.policy.Simulation.plain;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.checks.AspaVerification;
import org.pathproof.checks.CheckMode;
import org.pathproof.model.AsPath;
import org.pathproof.model.Aspa;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;
import org.pathproof.model.Rpv;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.policy.report.RouteQuery;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.verdict.CheckRequest;

/** What changes in the RPKI does to routes that stay as they are. */
class RpkiPolicyTest {
  private static final Prefix P = Prefix.parse("203.0.113.0/24");
  private static final IpAddress SIGNED = IpAddress.parse("203.0.113.7");

  private Simulation sim = new Simulation();

  private void setRpvs(Rpv... entries) {
    sim.setRpki(List.of(), List.of(), Set.of(entries));
    sim.run(4_000);
  }

  @Test
  void anRpvOutranksACommunityForAsLongAsItExists() {
    sim.announce(A, P);
    setRpvs(new Rpv(P, 24, SIGNED));
    assertThat(sim.path(A, P).check().request())
        .isEqualTo(new CheckRequest(CheckRequest.Source.RPV, SIGNED));
    setRpvs();
    assertThat(sim.path(A, P).check().request().source()).isEqualTo(CheckRequest.Source.COMMUNITY);
  }

  @Test
  void anRpvCoversTheRoutesThatMatchItAndContainItsValidator() {
    sim.network = target -> Simulation.SILENCE;
    List.of(
            P,
            P.half(false),
            P.half(true),
            P.half(false).half(false),
            Prefix.parse("203.0.112.0/23"))
        .forEach(prefix -> sim.announce(A, prefix, plain(A, 65001, ORIGIN)));
    sim.run(0);
    setRpvs(new Rpv(P, 25, SIGNED));
    assertThat(sim.routes(new RouteQuery(null, false, State.INVALID, null, null)))
        .extracting(path -> path.route().prefix())
        .containsExactly(P, P.half(false));
    setRpvs();
    assertThat(sim.count(State.NOT_REQUESTED)).isEqualTo(5);
    assertThat(sim.feed).isEmpty();
  }

  @Test
  void aPathFeedHoldsARouteThatHasNoCommunityToBeKnownBy() {
    sim =
        new Simulation(
            setup -> {
              setup.traits = Simulation.PATH_FEED;
              setup.hold = true;
              setup.list(A, 100);
            });
    sim.network = target -> Simulation.NO_BUFFER;
    sim.announce(A, P, plain(A, 65001, ORIGIN));
    setRpvs(new Rpv(P, 24, SIGNED));
    assertThat(sim.feed)
        .contains(
            Vrp.exact(P, PathKeys.key(PathKeys.neighborId(A.address()), PathKeys.Signal.PENDING)));
  }

  @Test
  void aRouteThatTurnsRpkiInvalidIsNeitherValidNorSteeredToWhateverItsProbe() {
    sim =
        new Simulation(
            setup ->
                setup.steering =
                    new SteeringSettings(SteeringSettings.Way.BGP, false, null, 1000, 100));
    sim.network = target -> Simulation.via(target, A) ? Simulation.SILENCE : Simulation.REPLY;
    sim.announce(A, P);
    sim.announce(B, P);
    sim.announce(B, View.POST, P, Simulation.flagged(B, P));
    sim.run(4_000);
    assertThat(sim.steered).containsKey(P);
    sim.setRpki(List.of(Vrp.exact(Prefix.parse("203.0.0.0/16"), 64999)), List.of(), Set.of());
    sim.run(0);
    assertThat(sim.steered).isEmpty();
    assertThat(sim.told(P)).isEqualTo(OriginValidity.INVALID);
    assertThat(sim.path(B, P).verdict().state()).isEqualTo(State.VALID);
    assertThat(sim.path(B, P).findings().rov()).isEqualTo(OriginValidity.INVALID);
  }

  @ParameterizedTest
  @CsvSource({
    "OFF, unchecked, NOT_REQUESTED, VALID",
    "ALERT, invalid, NOT_REQUESTED, VALID",
    "ENFORCE, invalid, INVALID, INVALID"
  })
  void aLeakIsShownOrEnforcedBySettingAndEndsWithItsAspa(
      CheckMode mode, String shown, State unprobed, State probed) {
    sim =
        new Simulation(
            setup -> {
              setup.aspa = mode;
              setup.neighbors.put(
                  A.address(),
                  new NeighborSettings(
                      A.address(), 1, null, 100, NeighborSettings.Role.CUSTOMER, null, null));
            });
    Prefix other = Prefix.parse("198.51.100.0/24");
    sim.announce(A, P, plain(A, 65001, ORIGIN));
    sim.announce(A, other);
    sim.setRpki(List.of(), List.of(new Aspa(ORIGIN, List.of(64999L))), Set.of());
    sim.run(4_000);
    assertThat(sim.path(A, P).findings().aspa().outcome()).hasToString(shown);
    assertThat(List.of(sim.state(A, P), sim.state(A, other))).containsExactly(unprobed, probed);
    assertThat(sim.count(State.INVALID)).isEqualTo(mode == CheckMode.ENFORCE ? 2 : 0);
    assertThat(sim.told(P))
        .isEqualTo(mode == CheckMode.ENFORCE ? OriginValidity.INVALID : OriginValidity.NOT_FOUND);

    sim.setRpki(List.of(), List.of(new Aspa(ORIGIN, List.of(65001L))), Set.of());
    sim.run(0);
    assertThat(sim.count(State.INVALID)).isZero();
    assertThat(sim.told(P)).isEqualTo(OriginValidity.NOT_FOUND);
  }

  @ParameterizedTest
  @CsvSource({
    "ROUTE_SERVER, 9, 2 1, valid",
    "ROUTE_SERVER, 9, 9 2 1, valid",
    "PEER, 9, 2 1, invalid",
    "RS_CLIENT, 2, 2 2 1 1, valid",
    "CUSTOMER, 3, 3 1, invalid",
    "PROVIDER, 3, 3 1, valid",
    "PEER, 4, 4 2 1, unknown"
  })
  void theNeighborsRoleDecidesHowAPathIsRead(
      NeighborSettings.Role role, long neighbor, String path, String outcome) {
    AsPath asPath =
        AsPath.sequence(Arrays.stream(path.split(" ")).mapToLong(Long::parseLong).toArray());
    assertThat(
            AspaVerification.verify(asPath, neighbor, role, Map.of(1L, new Aspa(1, List.of(2L))))
                .outcome())
        .hasToString(outcome);
  }
}
