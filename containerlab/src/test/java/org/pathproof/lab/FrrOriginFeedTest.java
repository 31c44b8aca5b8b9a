package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.testkit.Requirements;

/**
 * A stock FRR, configured by {@code router-config}, acts on ping probes through the origin feed.
 */
@ParameterizedClass
@EnumSource(names = "FRR_8")
class FrrOriginFeedTest {
  @RegisterExtension
  static final LabFixture LAB = LabFixture.probingByPing(LabFixture::removeSteering);

  @Parameter RouterSoftware software;
  private final Network net = LAB.net;

  @AfterEach
  void withdrawAndMend() {
    net.blackhole(1);
    net.blackhole(2);
    for (String prefix : List.of(PREFIX4, PREFIX6)) {
      net.withdraw(prefix);
      Wait.until(
          "no path is left",
          () -> net.path(1, prefix).isMissingNode() && net.path(2, prefix).isMissingNode());
    }
  }

  private String communities(String prefix) {
    return Network.bgpPaths(net.edge(), prefix).at("/0/community/string").asText();
  }

  private void blackholeEverywhere(String... prefixes) {
    net.blackhole(1, prefixes);
    net.blackhole(2, prefixes);
  }

  @ParameterizedTest
  @ValueSource(strings = {PREFIX4, PREFIX6})
  void aFlaggedRouteIsHeldThenExportedThenDroppedThenRestored(String prefix) {
    net.edge().run("kill -STOP $(cat /run/agent.pid)");
    try {
      net.announceFlagged(prefix);
      Wait.until("edge uses the route", () -> net.forwardsVia(prefix) == 1);
      assertThat(communities(prefix)).isEqualTo("no-export");
      assertThat(net.exportedVia(prefix)).isZero();
    } finally {
      net.edge().run("kill -CONT $(cat /run/agent.pid)");
    }
    net.awaitRoutedVia(1, prefix);
    assertThat(net.path(1, prefix).path("asPath").asText()).isEqualTo("65003 65005");
    assertThat(net.path(1, prefix).path("rttMs").asDouble()).isPositive();
    net.awaitPing(prefix);

    blackholeEverywhere(prefix);
    net.awaitRoutedVia(0, prefix);
    net.awaitState(1, prefix, "invalid");

    blackholeEverywhere();
    net.awaitRoutedVia(1, prefix);
    net.awaitPing(prefix);
  }

  @ParameterizedTest
  @CsvSource({PREFIX4 + ", 203.0.113.128/25", PREFIX6 + ", 2001:db8:a:8000::/49"})
  void anInvalidRouteHarmsNoMoreSpecificAndIsForgottenWhenWithdrawn(
      String prefix, String moreSpecific) {
    blackholeEverywhere(prefix);
    net.announceFlagged(prefix);
    net.awaitState(1, prefix, "invalid");
    net.awaitState(2, prefix, "invalid");
    net.awaitRoutedVia(0, prefix);

    // Even an agent that is not there to shield the new route must not cost it anything.
    net.edge().run("kill -STOP $(cat /run/agent.pid)");
    try {
      net.announcePlain(moreSpecific);
      net.awaitRoutedVia(1, moreSpecific);
    } finally {
      net.edge().run("kill -CONT $(cat /run/agent.pid)");
    }
    Wait.until(
        "the feed shields the route",
        () ->
            Network.bgpPaths(net.edge(), moreSpecific)
                .at("/0/rpkiValidationState")
                .asText()
                .equals("valid"));
    assertThat(net.path(1, moreSpecific).path("state").asText()).isEqualTo("notrequested");
    assertThat(communities(moreSpecific)).isEmpty();
    assertThat(net.exportedVia(moreSpecific)).isEqualTo(1);

    net.withdraw(prefix);
    Wait.until(
        "the invalid route is gone",
        () -> net.edge().json("pathproof routes --json --prefix " + prefix).isEmpty());
    Wait.until(
        "the feed is empty", () -> net.api("status").at("/routers/0/rtr/records").asInt() == 0);
    net.withdraw(moreSpecific);
  }

  @ParameterizedTest
  @CsvSource({"1, 2", "2, 1"})
  void eachPathIsProbedThroughItsOwnNeighborWhicheverTheRouterUses(int broken, int working) {
    net.blackhole(broken, PREFIX4, PREFIX6);
    for (String prefix : List.of(PREFIX4, PREFIX6)) {
      net.announceFlagged(prefix);
    }
    for (String prefix : List.of(PREFIX4, PREFIX6)) {
      net.awaitState(broken, prefix, "invalid");
      net.awaitState(working, prefix, "valid");
      net.awaitRoutedVia(1, prefix);
    }
  }

  @Test
  void rtrclientAndRtrdumpReadTheFeed() {
    Requirements.program("rtrclient");
    Requirements.program("rtrdump");
    blackholeEverywhere(PREFIX6);
    net.announceFlagged(PREFIX4);
    net.announceFlagged(PREFIX6);
    net.awaitRoutedVia(1, PREFIX4);
    net.awaitState(1, PREFIX6, "invalid");
    net.awaitState(2, PREFIX6, "invalid");
    Wait.until(
        "both records are published",
        () -> net.api("status").at("/routers/0/rtr/records").asInt() == 2);

    assertThat(
            net.edge()
                .run(
                    "rtrclient -e -t csv -o /run/feed.csv tcp 127.0.0.1 3323 >/dev/null 2>&1; cat"
                        + " /run/feed.csv"))
        .contains("203.0.113.0, 24, 24, 65005", "2001:db8:a::, 48, 48, 0");
    JsonNode dump =
        net.edge()
            .json(
                "rtrdump -connect 127.0.0.1:3323 -rtr.version 1 -file /run/feed.json 2>/dev/null;"
                    + " cat /run/feed.json");
    assertThat(dump.path("roas"))
        .extracting(roa -> roa.path("prefix").asText() + " " + roa.path("asn").asText())
        .containsExactlyInAnyOrder(PREFIX4 + " 65005", PREFIX6 + " 0");
  }

  @Test
  void aNewProbeTimeoutAppliesWithoutARestart() {
    net.edge().edit(AGENT_CONFIG, "timeout: 400ms", "timeout: 410ms");
    net.reloadAgent();
    net.blackhole(1, PREFIX4);
    net.announceFlagged(PREFIX4);
    Wait.until(
        "the probes use it",
        () -> net.path(1, PREFIX4).path("reason").asText().contains("410 ms apart"));
    assertThat(net.edge().run("cat /var/log/agent.log")).doesNotContain("restarting");
  }

  @Test
  void aRouteThatNoVerdictCanReleaseIsNotHeld() {
    // The validator is outside the first, and RTR is not used for so short a prefix as the second.
    for (String prefix : List.of("198.18.0.0/24", "202.0.0.0/7")) {
      net.announceFlagged(prefix);
      net.awaitRoutedVia(1, prefix);
      net.withdraw(prefix);
    }
  }

  @Test
  void verdictsSurviveACutBmpConnectionAndWhatWentMeanwhileIsSwept() {
    net.announceFlagged(PREFIX4);
    net.announceFlagged(PREFIX6);
    net.awaitState(1, PREFIX6, "valid");
    net.awaitState(1, PREFIX4, "valid");
    String since = net.path(1, PREFIX4).path("since").asText();

    Network.configure(
        net.edge(),
        "router bgp",
        "bmp targets pathproof",
        "no bmp connect 127.0.0.1 port 11019 min-retry 500");
    Wait.until("the routes are stale", () -> net.path(1, PREFIX6).path("stale").asBoolean());
    net.withdraw(PREFIX6);
    net.awaitRoutedVia(0, PREFIX6);
    net.edge()
        .run(
            "grep -v '^ rpki cache' /etc/pathproof/router.conf >/run/again.conf && vtysh -f"
                + " /run/again.conf");

    Wait.until("the withdrawn route is swept", () -> net.path(1, PREFIX6).isMissingNode());
    assertThat(net.path(1, PREFIX4).path("stale").asBoolean()).isFalse();
    assertThat(net.path(1, PREFIX4).path("since").asText()).isEqualTo(since);
  }

  @Test
  void theAgentsRulesGoAtExitOrAtTheNextStartAndNoOthersDo() {
    Node edge = net.edge();
    String rules = "ip rule; ip -6 rule";
    edge.run("stop-service agent; ip rule add fwmark 7 table 7 priority 172");
    String others = edge.run(rules);
    edge.run("start-agent");
    net.announceFlagged(PREFIX4);
    net.awaitState(1, PREFIX4, "valid");
    assertThat(edge.run(rules)).isNotEqualTo(others);
    edge.run("stop-service agent");
    assertThat(edge.run(rules)).isEqualTo(others);

    edge.run("start-agent");
    net.awaitState(1, PREFIX4, "valid");
    edge.run("stop-service agent KILL");
    assertThat(edge.run(rules)).isNotEqualTo(others);
    net.withdraw(PREFIX4);
    net.awaitRoutedVia(0, PREFIX4);
    // Or the stored paths would be probed, through new rules.
    edge.run("rm -r /var/lib/pathproof/verdicts && start-agent");
    assertThat(edge.run(rules)).isEqualTo(others);
    net.awaitAgent();
  }
}
