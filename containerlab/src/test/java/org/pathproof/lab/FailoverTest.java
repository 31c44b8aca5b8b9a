package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Traffic moves to the path that works, on every router, under {@code hold} and {@code reject}. */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.ALL)
class FailoverTest extends TwoPathsFixture {
  @RegisterExtension
  static final LabFixture LAB =
      LabFixture.probingByPing(
          net -> {
            net.edge()
                .edit(
                    AGENT_CONFIG,
                    "    neighbors:",
                    """
                        attestation:
                          grace: 5s
                          exports: [{to: [65006], bgp: {local: 127.0.0.4, remote: 192.0.2.101}%s}]
                        neighbors:\
                    """
                        .formatted(net.software().isBird() ? ", policy: to_customer" : ""));
          });

  /** Flagged more-specifics with their own validators, and plain ones. They all keep working. */
  private static final List<String> BYSTANDERS =
      List.of(
          "203.0.113.128/26", "2001:db8:a:8000::/50", "203.0.113.192/26", "2001:db8:a:c000::/50");

  @Parameter RouterSoftware software;

  FailoverTest() {
    super(LAB.net);
  }

  @Test
  void initReadsTheRunningRouterAndDoctorFindsOnlyWhatIsWrong() {
    String first = net.edge().run("pathproof init");
    assertThat(first)
        .contains(
            "kind: " + (software.isBird() ? "bird" : "frr"),
            net.edge().run("grep version: " + AGENT_CONFIG),
            "asn: 65004",
            "remote: 192.0.2.101",
            "{address: \"2001:db8:0:1::2\", asn: 65003, preference: 200}",
            "{address: \"192.0.2.10\", asn: 65006}")
        .doesNotContain("127.0.0.4", "rtr://", "note:");
    assertThat(first.contains("refresh:"))
        .isEqualTo(net.edge().run("cat " + AGENT_CONFIG).contains("refresh:"));

    // No probe takes the customer's link.
    net.edge().run("sysctl -w net.ipv4.conf.eth3.rp_filter=2");
    assertThat(net.edge().run("pathproof doctor"))
        .contains(
            "it is loose on eth3",
            "192.0.2.6: probes leave on eth2 from 192.0.2.5",
            "and up to date",
            "it is on wherever it is needed",
            // FRR 10.3 needs a refresh, and has the fault that one can set off.
            software == RouterSoftware.FRR_10 ? "0 failures, 2 warnings" : "0 failures, 1 warning");
  }

  /** Everything that would show a repeated update. */
  private List<String> updateCounters() {
    JsonNode router = net.api("status").at("/routers/0");
    JsonNode customer = net.customer().json("vtysh -c 'show bgp neighbors json'");
    return Stream.of(
            router.at("/rtr/serial"),
            router.at("/bgp/updatesSent"),
            router.at("/refresh/runs"),
            customer.at("/192.0.2.9/messageStats/updatesRecv"),
            customer.at("/2001:db8:0:3::1/messageStats/updatesRecv"))
        .map(JsonNode::asText)
        .toList();
  }

  /** Its own prefixes count, since the agent's session is sent those too. */
  private int sentToCustomer() {
    return net.customer().json("vtysh -c 'show bgp ipv4 json'").path("routes").size()
        + net.customer().json("vtysh -c 'show bgp ipv6 json'").path("routes").size();
  }

  @Test
  void theBlackholedPrefixesAndNoOthersMoveAndMoveBack() {
    Originate.flagged(net.origin(), BYSTANDERS.get(0), "203.0.113.129");
    Originate.flagged(net.origin(), BYSTANDERS.get(1), "2001:db8:a:8000::1");
    BYSTANDERS.subList(2, 4).forEach(net::announcePlain);
    BYSTANDERS.subList(0, 2).forEach(prefix -> net.awaitState(1, prefix, "valid"));
    BYSTANDERS.forEach(prefix -> net.awaitRoutedVia(1, prefix));

    failOver();
    BOTH.forEach(net::awaitPing);
    Wait.until(
        "no refresh is owed",
        () -> net.api("status").at("/routers/0/refresh/waiting").asInt() == 0);
    List<String> settled = updateCounters();
    awaitMoreProbes();
    assertThat(updateCounters()).as("a steady fault is quiet").isEqualTo(settled);
    for (String prefix : BYSTANDERS) {
      assertThat(List.of(net.forwardsVia(prefix), net.exportedVia(prefix)))
          .as(prefix)
          .containsOnly(1);
    }
    assertThat(Network.bgpPaths(net.customer(), PREFIX4).toString())
        .doesNotContain("4294967293", "no-export");
    Wait.until(
        "the export rules pass all that the customer is sent, steered routes too",
        () -> {
          JsonNode exports = net.api("status").at("/routers/0/attestation/exports/0");
          return exports.path("complete").asBoolean()
              && exports.path("passed").asInt() == sentToCustomer();
        });
    assertThat(net.api("incidents").path("incidents")).isEmpty();

    net.blackhole(1);
    BOTH.forEach(prefix -> net.awaitRoutedVia(1, prefix));
    assertThat(net.api("status").path("steered").asInt()).isZero();
  }

  @Test
  void whenTheValidPathIsWithdrawnNoCopyOfItStays() {
    failOver();
    net.connectOrigin(2, false);
    try {
      BOTH.forEach(prefix -> net.awaitRoutedVia(0, prefix));
    } finally {
      net.connectOrigin(2, true);
    }
    BOTH.forEach(prefix -> net.awaitRoutedVia(2, prefix));
  }

  @Test
  void killingTheAgentLeavesPlainBgpWorking() {
    failOver();
    net.edge().run("stop-service agent KILL");
    try {
      // FRR loses the steered routes. BIRD has none, and keeps the last verdicts until they expire.
      BOTH.forEach(prefix -> net.awaitRoutedVia(software.isBird() ? 2 : 1, prefix));
      assertThat(net.edge().run(net.showRoute(PREFIX4)))
          .as("no steered route on %s", software)
          .contains("65005")
          .doesNotContain("127.0.0.3");
      net.announcePlain("198.18.0.0/24");
      net.awaitRoutedVia(1, "198.18.0.0/24");
    } finally {
      net.edge().run("start-agent");
    }
    BOTH.forEach(prefix -> net.awaitRoutedVia(2, prefix));
  }
}
