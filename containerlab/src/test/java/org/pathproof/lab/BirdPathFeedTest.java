package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Marks;
import org.pathproof.policy.feed.PathKeys;

/** A stock BIRD, configured by {@code router-config}, acts on the path feed in both families. */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.EACH_BIRD)
class BirdPathFeedTest {
  private static final List<String> PREFIXES = List.of(PREFIX4, PREFIX6);
  private static final int SECOND_UPSTREAM =
      PathKeys.neighborId(IpAddress.parse(Network.neighbor(2, PREFIX4)));
  private static final String NO_EXPORT = "(65535,65281)";

  @RegisterExtension
  static final LabFixture LAB =
      LabFixture.probingByPing(
          net -> {
            net.edge().edit(AGENT_CONFIG, "policy:\n", "policy:\n  latency: {margin: 10s}\n");
            // The other labs have the agent dial, without a password.
            net.edge()
                .edit(
                    AGENT_CONFIG,
                    "bgp: {",
                    "bgp: {mode: listen, listen-port: 1790, password: 's3#c;r{t', ");
          });

  @Parameter RouterSoftware software;
  private final Network net = LAB.net;
  private final Bird bird = new Bird(net);

  @AfterEach
  void withdrawAndMend() {
    bird.blackholeEverywhere();
    PREFIXES.forEach(net::withdraw);
    PREFIXES.forEach(bird::awaitForgotten);
  }

  @Test
  void aFlaggedRouteIsHeldAndThenExported() {
    net.edge().run("kill -STOP $(cat /run/agent.pid)");
    try {
      PREFIXES.forEach(net::announceFlagged);
      for (String prefix : PREFIXES) {
        Wait.until("edge uses the route", () -> net.forwardsVia(prefix) == 1);
        assertThat(bird.show(prefix)).contains(NO_EXPORT);
        assertThat(net.exportedVia(prefix)).isZero();
      }
    } finally {
      net.edge().run("kill -CONT $(cat /run/agent.pid)");
    }
    for (String prefix : PREFIXES) {
      net.awaitRoutedVia(1, prefix);
      net.awaitPing(prefix);
      assertThat(net.path(1, prefix).path("asPath").asText()).isEqualTo("65003 65005");
    }
  }

  @Test
  void aRejectedRouteGivesWayToACoveringOneStaysInSightAndComesBack() {
    List<String> covering = List.of("203.0.112.0/23", "2001:db8:a::/47");
    covering.forEach(net::announcePlain);
    bird.announceInvalid(PREFIXES);
    covering.forEach(prefix -> net.awaitRoutedVia(1, prefix));
    for (String prefix : PREFIXES) {
      net.awaitRoutedVia(0, prefix);
      assertThat(Network.kernelRoute(net.edge(), prefix)).isEmpty();
    }
    assertThat(net.edge().run("ip route get 203.0.113.1; ip route get 2001:db8:a::1"))
        .containsSubsequence("dev eth1", "dev eth1");
    bird.assertSteady(PREFIX4);
    covering.forEach(net::withdraw);

    bird.blackholeEverywhere();
    for (String prefix : PREFIXES) {
      net.awaitRoutedVia(1, prefix);
      net.awaitPing(prefix);
    }
  }

  @Test
  void anInvalidRouteHarmsNoMoreSpecificAndIsForgottenWhenWithdrawn() {
    bird.announceInvalid(PREFIXES);
    PREFIXES.forEach(prefix -> net.awaitRoutedVia(0, prefix));
    for (String moreSpecific : List.of("203.0.113.128/25", "2001:db8:a:8000::/49")) {
      net.announcePlain(moreSpecific);
      net.awaitRoutedVia(1, moreSpecific);
      net.withdraw(moreSpecific);
    }
    PREFIXES.forEach(net::withdraw);
    PREFIXES.forEach(bird::awaitForgotten);
  }

  @Test
  void aDemotedRouteIsALastResort() {
    bird.reconfigure("invalid: reject", "invalid: demote");
    try {
      bird.announceInvalid(PREFIXES);
      for (String prefix : PREFIXES) {
        Wait.until(
            "both paths are demoted",
            () -> bird.show(prefix).split("local_pref: 0", -1).length == 3);
        Wait.until(
            "the route is used and exported",
            () -> net.forwardsVia(prefix) != 0 && net.exportedVia(prefix) != 0);
      }
      net.blackhole(2);
      PREFIXES.forEach(prefix -> net.awaitRoutedVia(2, prefix));
    } finally {
      bird.reconfigure("invalid: demote", "invalid: reject");
    }
  }

  @Test
  void verdictsOutliveAKilledAgentUntilTheFeedIsRestartedAndThenEverythingPasses() {
    bird.announceInvalid(PREFIXES);
    PREFIXES.forEach(prefix -> net.awaitRoutedVia(0, prefix));
    net.edge().run("stop-service agent KILL");
    try {
      Wait.until(
          "BIRD has noticed",
          () -> !net.edge().run("birdc show protocols pathproof_rtr").contains("Established"));
      assertThat(net.edge().run("birdc show route table pathproof_feed4"))
          .contains("0.0.0.0/0-0", PREFIX4);
      net.edge().run("birdc restart pathproof_rtr");
      PREFIXES.forEach(prefix -> net.awaitRoutedVia(1, prefix));
    } finally {
      net.edge().run("start-agent");
    }
    net.awaitAgent();
    PREFIXES.forEach(prefix -> net.awaitRoutedVia(0, prefix));
  }

  @Test
  void aNeighborCannotPassItsRouteOffAsAnothers() {
    Network.configure(
        net.upstream(1),
        "route-map FORGE permit 10",
        "set large-community " + Marks.neighborTag(SECOND_UPSTREAM),
        "router bgp",
        "address-family ipv4",
        "network 198.18.0.0/24 route-map FORGE");
    net.awaitState(1, "198.18.0.0/24", "notrequested");
    assertThat(bird.show("198.18.0.0/24")).contains(String.valueOf(SECOND_UPSTREAM));
    assertThat(net.api("routes?prefix=198.18.0.0/24")).hasSize(1);
  }

  @Test
  void theAgentSeesRoutesFromIbgp() {
    net.edge()
        .write(
            "/run/peer.conf",
            """
            router id 192.0.2.102;
            protocol device { }
            protocol static { ipv4; route 198.19.0.0/24 blackhole; }
            protocol bgp {
              local 127.0.0.4 port 1179 as 65004; neighbor 192.0.2.101 as 65004; connect delay time 1;
              ipv4 { export all; next hop address 192.0.2.10; };
            }
            """);
    bird.addToConfig(
        "protocol bgp { local 192.0.2.101 as 65004; neighbor 127.0.0.4 as 65004; passive; ipv4; }");
    net.edge().run("bird -c /run/peer.conf -s /run/peer.ctl");
    Wait.until(
        "the agent has the route",
        () ->
            net.api("routes?prefix=198.19.0.0/24").at("/0/nextHop").asText().equals("192.0.2.10"));
  }

  @Test
  void aPathChosenForItsLatencyWins() {
    String prefix = "198.18.1.0/24";
    net.announcePlain(prefix);
    net.awaitRoutedVia(1, prefix);
    // No link of the lab is slow, so the record is written by hand.
    long key = PathKeys.key(SECOND_UPSTREAM, PathKeys.Signal.PREFERRED);
    bird.addToConfig(
        "protocol static { roa4 { table pathproof_feed4; }; route "
            + prefix
            + " max 24 as "
            + key
            + "; }");
    net.awaitRoutedVia(2, prefix);
    assertThat(bird.show(prefix)).contains("local_pref: 1000000");
  }
}
