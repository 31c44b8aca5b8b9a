package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.cli.Reported.FIRST;
import static org.pathproof.cli.Reported.SECOND;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pathproof.api.ApiToken;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;
import org.pathproof.testkit.Octets;

class ReadCommandsTest extends AgentFixture {
  private Socket edge;

  @BeforeEach
  void feed() throws IOException {
    start();
    edge =
        connect(
            EDGE,
            bmp,
            BmpMessages.initiation("edge", "FRRouting 8.4.4\u001b[2J"),
            FIRST.up(),
            SECOND.up(),
            FIRST.announce(View.POST, "10.1.0.0/16"),
            FIRST.announce(View.OUT_PRE, "10.2.0.0/16"),
            FIRST.announce(View.OUT_POST, "10.3.0.0/16"),
            FIRST.announce(View.LOC, "10.4.0.0/16"),
            FIRST.flagged(),
            FIRST.announce(View.PRE, "203.0.113.128/25"),
            FIRST.announce(View.PRE, "2001:db8::/32"),
            SECOND.announce(View.PRE, "203.0.113.0/24"));
    connect(CORE, bmp, SECOND.up(), SECOND.announce(View.PRE, "198.51.100.0/24"));
    eventually(() -> assertThat(list("routes --view all", "prefix")).hasSize(9));
    eventually(
        () ->
            assertThat(list("pending", "reason"))
                .hasSize(2)
                .allMatch(reason -> reason.contains("probing is off")));
  }

  @Test
  void statusCountsTheCheckedView() throws IOException {
    JsonNode status = status();
    assertThat(status.get("routes").asInt()).isEqualTo(5);
    assertThat(status.get("verdicts"))
        .isEqualTo(
            ApiClient.MAPPER.valueToTree(
                Map.of("notrequested", 3, "pending", 2, "valid", 0, "invalid", 0)));
    assertThat(status.at("/routers/1/rtr").isNull()).isTrue();
    assertThat(cli("status").text())
        .contains(
            "5: 0 valid, 0 invalid, 2 pending, 3 not requested",
            "Probes  off",
            "Router core (other, AS65004, 127.0.0.2)",
            "FRRouting 8.4.4")
        .doesNotContain("\u001b");
  }

  @Test
  void statusSaysWhatToMendUntilItIsMended() throws IOException {
    connect("127.0.0.9", rtr);
    eventually(
        () ->
            assertThat(cli("status").text())
                .contains("edge: no RTR connection", "one from 127.0.0.9 was refused"));
    connect(EDGE, rtr, Octets.hex("01 02 0000 00000008"));
    eventually(() -> assertThat(status().get("problems")).isEmpty());
    send(
        edge,
        new Reported(Peer.global(IpAddress.parse("192.0.2.10")), 65003).withdraw("10.9.0.0/16"));
    eventually(
        () ->
            assertThat(cli("status").text())
                .contains("192.0.2.10", "soft-reconfiguration inbound"));
    edge.close();
    eventually(
        () ->
            assertThat(cli("status").text())
                .contains("edge: no BMP connection from 127.0.0.1 to " + bmp));
  }

  @Test
  void peersShowsSessionsUpAndDown() throws IOException {
    assertThat(cli("peers --router core").rows())
        .containsExactly(
            "ROUTER PEER AS VIEW ROUTES VALID INVALID PENDING STATE",
            "core 192.0.2.6 65002 pre 1 0 0 1 up");
    send(edge, SECOND.down());
    eventually(
        () ->
            assertThat(list("peers --router edge", "peer", "peerKind", "routes", "state"))
                .containsExactly(
                    "0.0.0.0 loc-rib 0 up",
                    "192.0.2.2 neighbor 3 up",
                    "192.0.2.6 neighbor 0 down"));
  }

  @Test
  void theRoutersOwnRoutesAreNotShownAsANeighbor() throws IOException {
    Reported self = new Reported(Peer.global(IpAddress.ipv4(0)), 0);
    send(edge, self.withdraw("10.5.0.0/16"), self.announce(View.POST, "10.5.0.0/16"));
    awaitRoutes(6);
    assertThat(cli("peers").rows()).contains("edge (own routes) - post 1 0 0 0 up");
    assertThat(cli("explain 10.5.0.0/16").text())
        .startsWith("10.5.0.0/16 on edge from (own routes): notrequested");
    assertThat(cli("status").text()).doesNotContain("soft-reconfiguration");
  }

  @Test
  void routesHaveThePromisedFields() throws IOException {
    assertThat(
            list(
                "routes --state pending",
                "router",
                "peer",
                "peerAs",
                "view",
                "prefix",
                "pathId",
                "asPath",
                "nextHop",
                "state",
                "source",
                "validator"))
        .containsExactly(
            "edge 192.0.2.2 65001 pre 203.0.113.0/24 0 65001 65005 192.0.2.2 pending community"
                + " 203.0.113.1",
            "core 192.0.2.6 65002 pre 198.51.100.0/24 0 65002 65005 192.0.2.6 pending target"
                + " 198.51.100.1");
    assertThat(cli("routes --prefix 2001:db8::/32").rows())
        .containsExactly(
            "PREFIX ROUTER PEER VIEW AS PATH STATE RTT ROV ASPA REASON",
            "2001:db8::/32 edge 192.0.2.2 pre 65001 65005 notrequested - notfound - nobody asks for"
                + " a check");
  }

  @Test
  void eachFilterSelectsItsRoutes() {
    String flagged = "203.0.113.0/24";
    String inside = "203.0.113.128/25";
    String target = "198.51.100.0/24";
    assertSelects("routes", flagged, flagged, inside, "2001:db8::/32", target);
    assertSelects("routes --view pre", flagged, flagged, inside, "2001:db8::/32", target);
    assertSelects("routes --view post", "10.1.0.0/16");
    assertSelects("routes --view out-pre", "10.2.0.0/16");
    assertSelects("routes --view out-post", "10.3.0.0/16");
    assertSelects("routes --view loc", "10.4.0.0/16");
    assertSelects("routes --prefix " + flagged, flagged, flagged);
    assertSelects("routes --within 203.0.0.0/16", flagged, flagged, inside);
    assertSelects("routes --within ::/0", "2001:db8::/32");
    assertSelects("routes --router core", target);
    assertSelects("routes --peer 192.0.2.6", flagged, target);
    assertSelects("routes --state notrequested --peer 192.0.2.6", flagged);
    assertSelects("routes --state valid");
    assertSelects("pending", flagged, target);
    assertSelects("pending --router edge", flagged);
  }

  private void assertSelects(String command, String... prefixes) {
    assertThat(cli(command).rows().stream().skip(1).map(row -> row.split(" ", 2)[0]))
        .as(command)
        .containsExactly(prefixes);
  }

  @Test
  void aBadFilterIsBadUsage() {
    cli("routes --state good").assertFailed(2, "'good'", "notrequested");
    cli("routes --view in").assertFailed(2, "'in'", "out-post", "all");
    cli("routes --router egde").assertFailed(2, "did you mean 'edge'?");
    cli("routes --prefix 10.0.0.0/8 --within 10.0.0.0/8").assertFailed(2, "not both");
    cli("explain 10.0.0.0/33").assertFailed(2, "0 to 32, not 33");
  }

  @Test
  void explainShowsEachPath() throws IOException {
    assertThat(cli("explain 203.0.113.0/24").text())
        .contains(
            "203.0.113.0/24 on edge from 192.0.2.2 (AS65001): pending",
            "203.0.113.0/24 on edge from 192.0.2.6 (AS65002): notrequested",
            "community, for validator 203.0.113.1",
            "local-error: probing is off",
            "Told      RTR: ");
    assertThat(cli("explain 203.0.113.200 --json").json().get("prefix").asText())
        .isEqualTo("203.0.113.128/25");
    assertThat(cli("explain 198.51.100.0/24").text())
        .contains("nothing (this router has no RTR feed)");
    cli("explain 198.51.100.0/24 --router edge")
        .assertFailed(1, "no router has a route for 198.51.100.0/24");
  }

  @Test
  void recheckNeedsThisAgentsToken() throws IOException {
    assertThat(cli("recheck 203.0.113.0/24").text())
        .isEqualTo("Probing 1 path of 203.0.113.0/24.\n");
    assertThat(
            cli("recheck 198.51.100.7 --json --token-file " + folder.resolve("state/api.token"))
                .json()
                .get("paths")
                .asInt())
        .isEqualTo(1);
    cli("recheck 2001:db8::/32").assertFailed(1, "no path of 2001:db8::/32 is checked");
    String recheck = "recheck 203.0.113.0/24 --token-file ";
    cli(recheck + folder.resolve("api.token")).assertFailed(1, "there is no token at");
    cli(recheck + folder).assertFailed(1, "cannot read the token at " + folder);
    ApiToken.in(folder);
    cli(recheck + folder.resolve("api.token")).assertFailed(1, "is not this agent's token");
  }
}
