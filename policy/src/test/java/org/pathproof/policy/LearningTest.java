package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.learning.ModelSummary;
import org.pathproof.model.Nlri;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;

class LearningTest {
  private static final String VICTIM = "20.30.0.0/16";

  private final SmallInternet net = new SmallInternet();

  private ModelSummary model() {
    return net.sim.policy.reports().summary().model();
  }

  @Test
  void aTableThatStaysNeitherAgesNorAlerts() {
    ModelSummary learned = model();
    assertThat(learned).isEqualTo(new ModelSummary(9, 14, 5, 10, null));
    net.passDays(40);
    assertThat(model()).isEqualTo(learned);
    assertThat(net.alerts()).isEmpty();
  }

  @Test
  void anAttackTeachesNothingUntilItHasStoodForAMonth() {
    ModelSummary learned = model();
    net.announce(VICTIM, "1 3 20 666");
    net.passDays(29);
    assertThat(net.alerts()).containsExactly("origin high 666");
    assertThat(model()).isEqualTo(learned);
    net.passDays(2);
    assertThat(net.alerts()).isEmpty();
    assertThat(model().ases()).isEqualTo(learned.ases() + 1);
  }

  @Test
  void attacksOnManyDaysDoNotAddUp() {
    for (int day = 0; day < 40; day++) {
      net.announce(VICTIM, "1 3 20");
      assertThat(net.alerts()).as("day %d", day).containsExactly("origin high 20");
      net.announce(VICTIM, "1 4 30");
      net.passDays(1);
    }
  }

  @Test
  void aNewLinkCountsOnlyOnceItHasLasted() {
    int links = model().links();
    net.announce("21.0.0.0/16", "1 3 20 21");
    net.announce("22.0.0.0/16", "1 3 20 22");
    net.sim.run(SmallInternet.HOUR.multipliedBy(2));
    assertThat(model().links()).isEqualTo(links);
    net.withdraw("22.0.0.0/16", 1);
    net.passDays(2);
    net.announce("22.0.0.0/16", "1 3 20 22");
    net.sim.run(SmallInternet.HOUR.multipliedBy(2));
    assertThat(model().links()).isEqualTo(links + 1);
  }

  @Test
  void aSquatterHasOnlyAWeakClaim() {
    net.announce("21.0.0.0/16", "1 3 20");
    net.sim.run(SmallInternet.HOUR.multipliedBy(2));
    net.announce("21.0.0.0/16", "2 4 30");
    assertThat(net.alerts()).containsExactly("origin medium 30");
    net.withdraw("21.0.0.0/16", 1);
    net.passDays(1);
    assertThat(net.alerts()).isEmpty();
  }

  @Test
  void originsThatAppearTogetherAreBothOwners() {
    net.announce("21.0.0.0/16", "1 3 20");
    net.announce("21.0.0.0/16", "2 4 30");
    net.passDays(2);
    assertThat(net.alerts()).isEmpty();
  }

  @Test
  void aPrefixPassesToItsNewOriginAfterAQuietWeek() {
    net.withdraw(VICTIM, 2);
    net.announce(VICTIM, "1 3 20");
    net.passDays(6);
    assertThat(net.alerts()).containsExactly("origin medium 20");
    net.passDays(3);
    assertThat(net.alerts()).isEmpty();
    net.announce(VICTIM, "2 4 30");
    assertThat(net.alerts()).containsExactly("origin high 30");
  }

  @Test
  void aLinkIsForgottenAfterAMonth() {
    net.withdraw(VICTIM, 1);
    net.withdraw(VICTIM, 2);
    net.passDays(29);
    int links = model().links();
    net.passDays(2);
    assertThat(model().links()).isEqualTo(links - 1);
  }

  @Test
  void nothingAgesWhileTheRouterIsAway() {
    ModelSummary learned = model();
    net.sim.send(new RouteEvent.Disconnected("test"));
    net.passDays(40);
    assertThat(model()).isEqualTo(learned);
  }

  @Test
  void aRestartDoesNotLearnAHijackThatIsUnderWay() {
    byte[] stored = net.sim.policy.learned().encode();
    Simulation restarted = new Simulation(setup -> setup.stored = stored);
    restarted.send(
        new RouteEvent.Announce(
            Simulation.A,
            1,
            View.PRE,
            List.of(new Nlri(Prefix.parse(VICTIM), 0)),
            SmallInternet.attributes("1 3 20")));
    restarted.run(1);
    assertThat(restarted.alerts)
        .extracting(alert -> alert.anomaly().kind())
        .containsExactly(AlertKind.ORIGIN);
  }

  @Test
  void aNewCoveringPrefixExcusesNoHijack() {
    net.announce("20.16.0.0/12", "1 3 10 11");
    net.announce(VICTIM, "1 3 10 11");
    assertThat(net.alerts()).containsExactly("origin high 11");
  }

  @Test
  void anOwnersNewMoreSpecificIsNotOpenToAll() {
    net.announce("20.30.5.0/24", "2 4 30");
    net.announce("20.30.5.0/24", "1 3 20");
    assertThat(net.alerts()).containsExactly("more-specific high 20");
    net.passDays(2);
    assertThat(net.alerts()).containsExactly("origin high 20");
  }
}
