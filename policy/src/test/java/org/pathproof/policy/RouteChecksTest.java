package org.pathproof.policy;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.checks.AllowRule;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.Location;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.model.Aspa;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.model.Vrp;

class RouteChecksTest {
  private static List<String> expected(String alerts) {
    return alerts == null ? List.of() : List.of(alerts.split(" \\+ ", -1));
  }

  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          # Ownership
          20.30.0.0/16, 1 3 20,          origin high 20
          20.30.0.0/16, 1 3 20 20 20,    origin high 20
          20.30.5.0/24, 1 3 20,          more-specific high 20
          20.30.5.0/24, 1 4 30,
          20.10.5.0/24, 1 3 10 11,       more-specific low 11
          20.11.0.0/16, 1 3 10,          origin medium 10
          20.3.5.0/24,  1 4 30,          more-specific medium 30
          20.4.5.0/24,  1 4 30,
          20.4.5.0/24,  1 3 20,          more-specific low 20
          21.0.0.0/16,  1 3 20,
          20.0.0.0/9,   1 3 20,
          # Leaks
          20.30.0.0/16, 1 3 20 4 30,     leak high 20
          20.30.0.0/16, 1 3 40 4 30,     leak high 40
          20.30.0.0/16, 1 2 20 4 30,     leak medium 20
          20.3.0.0/16,  1 4 30 3,        leak medium 30
          20.30.0.0/16, 1 3 10 4 30,     leak medium 10
          20.3.0.0/16,  1 4 10 3,        leak medium 10
          20.11.0.0/16, 1 4 10 11,
          21.0.0.0/16,  1 3 20 21,
          # General policy
          10.1.0.0/16,  1 3 20,          bogon-prefix high 20
          2001:db8::/48, 1 3 20,         bogon-prefix high 20
          fc00::/7,     1 3 20,          bogon-prefix high 20
          0.0.0.0/0,    1,
          ::/0,         1,
          21.0.0.0/16,  1 3 64512,       bogon-as medium 3
          21.0.0.0/16,  1 3 4200000000,  bogon-as medium 3
          21.0.0.0/16,  1 3 131072,
          20.3.0.0/16,  1 3 4 3,         loop medium 3
          20.30.0.0/16, 1 3 65004 20,
          """)
  void findsAndGrades(String prefix, String path, String alerts) {
    SmallInternet net = new SmallInternet();
    assertThat(net.alerts()).isEmpty();
    net.announce(prefix, path);
    assertThat(net.alerts()).isEqualTo(expected(alerts));
    assertThat(net.path(prefix, 1).findings().alerts()).containsExactlyElementsOf(net.sim.alerts);
    assertThat(net.path(prefix, 1).verdict().state()).isEqualTo(State.NOT_REQUESTED);
    net.withdraw(prefix, 1);
    assertThat(net.alerts()).isEmpty();
  }

  @Test
  void onlyACoreAggregateIsExempt() {
    SmallInternet net = new SmallInternet();
    net.send("20.30.0.0/16", SmallInternet.aggregated("1 3"));
    net.send("20.11.0.0/16", SmallInternet.aggregated("1 4 30"));
    net.passDays(3);
    assertThat(net.alerts()).containsExactly("origin high 30");
    net.announce("20.30.0.0/16", "1 3");
    assertThat(net.alerts()).as("the exemption won it nothing").contains("origin high 3");
  }

  @Test
  void communitiesExemptNothing() {
    SmallInternet net = new SmallInternet();
    PathAttributes plain = SmallInternet.attributes("1 3");
    net.send(
        "20.30.0.0/16",
        new PathAttributes(
            0, plain.asPath(), plain.nextHop(), -1, -1, List.of(0x10001), List.of(), Bytes.EMPTY));
    net.sim.run(1);
    assertThat(net.alerts()).containsExactly("origin high 3");
  }

  @Test
  void aRoaClearsAnOriginAlertOrRaisesItsGrade() {
    SmallInternet net = new SmallInternet();
    net.announce("20.11.0.0/16", "1 3 10");
    net.sim.setRpki(List.of(Vrp.exact(Prefix.parse("20.11.0.0/16"), 11)), List.of(), Set.of());
    net.sim.run(1);
    assertThat(net.alerts()).containsExactly("origin high 10");
    net.sim.setRpki(List.of(Vrp.exact(Prefix.parse("20.11.0.0/16"), 10)), List.of(), Set.of());
    net.sim.run(1);
    assertThat(net.alerts()).isEmpty();
  }

  @Test
  void aCoreAggregateThatTheRpkiForbidsIsNotExempt() {
    SmallInternet net = new SmallInternet();
    net.sim.setRpki(List.of(Vrp.exact(Prefix.parse("20.30.0.0/16"), 30)), List.of(), Set.of());
    net.send("20.30.0.0/16", SmallInternet.aggregated("1 3"));
    net.sim.run(1);
    assertThat(net.alerts()).containsExactly("origin high 3");
  }

  private static SmallInternet withNeighbor(long asn, NeighborSettings.Role role) {
    IpAddress address = SmallInternet.attributes(String.valueOf(asn)).nextHop();
    return new SmallInternet(
        setup ->
            setup.neighbors.put(
                address, new NeighborSettings(address, 1, asn, 100, role, null, null)));
  }

  @ParameterizedTest
  @CsvSource({"CUSTOMER, leak high 20", "PEER, leak high 20", "PROVIDER,", ","})
  void aNeighborItselfLeaksOnlyIfItCannotBeOurProvider(NeighborSettings.Role role, String alerts) {
    SmallInternet net = withNeighbor(20, role);
    net.announce("20.30.0.0/16", "20 4 30");
    assertThat(net.alerts()).isEqualTo(expected(alerts));
  }

  @Test
  void aNewAspaRaisesAnAlertOnARouteThatIsAlreadyThere() {
    SmallInternet net = withNeighbor(10, NeighborSettings.Role.CUSTOMER);
    net.announce("20.11.0.0/16", "10 11");
    net.sim.setRpki(List.of(), List.of(new Aspa(11, List.of(99L))), Set.of());
    net.sim.run(1);
    assertThat(net.alerts()).containsExactly("aspa high 10");
  }

  @Test
  void aWrongFirstAsIsLetPassOnlyFromANeighborThatWasLikeThatFromTheStart() {
    Simulation sim = new Simulation();
    Prefix prefix = Prefix.parse("20.1.0.0/16");
    sim.announce(Simulation.A, prefix, SmallInternet.attributes("1"));
    sim.run(SmallInternet.HOUR.plusMinutes(1));
    sim.announce(Simulation.A, prefix, SmallInternet.attributes("2 1"));
    sim.run(1);
    assertThat(sim.alerts).isEmpty();
    sim.send(
        new RouteEvent.Announce(
            Simulation.B,
            7,
            View.PRE,
            List.of(new Nlri(prefix, 0)),
            SmallInternet.attributes("1")));
    sim.run(1);
    assertThat(sim.alerts)
        .extracting(alert -> alert.anomaly().kind())
        .containsExactly(AlertKind.FIRST_AS);
  }

  @Test
  void nothingIsABogonBetweenPrivateAses() {
    Simulation sim = new Simulation();
    sim.announce(
        Simulation.A, Prefix.parse("10.0.0.0/24"), Simulation.plain(Simulation.A, 65001, 65010));
    sim.run(1);
    assertThat(sim.alerts).isEmpty();
  }

  /** On the equator, where a degree is 111 km. AS10 is at 0 and AS11 at {@code spread}. */
  @ParameterizedTest
  @CsvSource(
      textBlock =
          """
          1 4 30 20, 0, 2.5,  0,
          1 4 30 20, 0, 3,    0,    distance high 30
          1 4 30 20, 0, 3,    40,
          1 4 30 20, 0, 90,   900,  distance high 30
          1 4 30 20, 0, 90,   1100,
          1 4 30 99, 0, 90,   0,
          1 4 20,    0, 90,   0,
          1 3 10 20, 5, 4.5,  0,
          1 3 10 20, 5, 5.5,  0,    distance medium 10
          1 3 10 11, 90, 0,   0,
          """)
  void aNewLinkBetweenClustersMustBeShort(
      String path, double spread, double longitude, double radius, String alerts) {
    Location here = new Location(0, 0, 0);
    Map<Long, Location> places =
        Map.of(
            4L,
            here,
            10L,
            here,
            30L,
            here,
            11L,
            new Location(0, -spread, 0),
            20L,
            new Location(0, longitude, radius));
    SmallInternet net =
        new SmallInternet(
            setup -> setup.checks = new CheckSettings(Map.of(), List.of(), places, 1000));
    net.announce("21.0.0.0/16", path);
    assertThat(net.alerts()).isEqualTo(expected(alerts));
  }

  @Test
  void anAllowRuleNeedsAllItsParts() {
    List<AllowRule> rules =
        List.of(
            new AllowRule(null, Prefix.parse("20.30.0.0/16"), 20L, null),
            new AllowRule(AlertKind.LEAK, null, null, new AllowRule.Link(4, 20)),
            new AllowRule(null, null, null, new AllowRule.Link(1, 3)));
    SmallInternet net =
        new SmallInternet(setup -> setup.checks = new CheckSettings(Map.of(), rules, Map.of(), 0));
    net.announce("20.30.5.0/24", "1 3 20");
    net.announce("20.30.0.0/16", "1 3 20 4 30");
    assertThat(net.alerts()).isEmpty();
    net.announce("20.30.6.0/24", "1 3 40");
    net.announce("20.11.0.0/16", "1 3 20");
    assertThat(net.alerts()).containsExactly("more-specific high 40", "origin high 20");
  }

  @Test
  void aCheckThatIsOffFindsNothing() {
    SmallInternet net =
        new SmallInternet(
            setup -> setup.checks = setup.checks.with(AlertKind.ORIGIN, CheckMode.OFF));
    net.announce("20.30.0.0/16", "1 3 20");
    net.announce("20.11.5.0/24", "1 3 20");
    assertThat(net.alerts()).containsExactly("more-specific high 20");
  }

  @Test
  void theLongestRoutedPrefixIsNoAggregate() {
    SmallInternet net = new SmallInternet();
    net.send("20.30.5.0/24", SmallInternet.aggregated("1 3"));
    net.sim.run(1);
    assertThat(net.alerts()).containsExactly("more-specific high 3");
  }
}
