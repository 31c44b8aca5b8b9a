package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestWatcher;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * One fault after another, while a prefix comes and goes all the time. Through them all, one prefix
 * is valid, one invalid, and one has only its second path working.
 */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.NEWEST)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FaultTest {
  private static final String VALID = "100.64.1.0/24";
  private static final String INVALID = "100.64.2.0/24";
  private static final String STEERED = "100.64.3.0/24";
  private static final String CANARY = "100.64.4.0/24";
  private static final String CHURN = "100.64.5.0/24";
  private static final String SOURCE = "192.0.2.10:8282";
  private static final String BACKUP_CONFIG = "/etc/pathproof/backup.yaml";
  private static final Set<RouterSoftware> FAILED = EnumSet.noneOf(RouterSoftware.class);
  private static final int VRPS = 1000;
  private static final int API = 9323;
  private static final int BACKUP_API = 9324;

  @RegisterExtension static final LabFixture LAB = LabFixture.probingByPing(FaultTest::prepare);

  @Parameter RouterSoftware software;

  /** FRR sends a neighbour its table again when it is refreshed, as it is after a full sync. */
  private boolean allowsRepeats;

  private Network net;
  private Node edge;

  private static void prepare(Network net) {
    Node edge = net.edge();
    edge.edit(Network.AGENT_CONFIG, "timeout: 400ms", "timeout: 200ms");
    edge.edit(
        Network.AGENT_CONFIG,
        "routers:",
        "bmp: {resync-quiet: 1s}\nrpki: {vrps: [\"rtr://"
            + SOURCE
            + "\", vrps.json], max-age: off}\nrouters:");
    String vrps =
        IntStream.range(0, VRPS)
            .mapToObj(
                i -> "{\"prefix\": \"100.65.0.0/16\", \"maxLength\": 16, \"asn\": " + (i + 1) + "}")
            .collect(Collectors.joining(",", "{\"roas\": [", "]}"));
    edge.write("/etc/pathproof/vrps.json", vrps);
    net.customer().write("/run/vrps.json", vrps);
    startCache(net);
    edge.run("mkdir -p /var/lib/pathproof && mount -t tmpfs -o size=32m none /var/lib/pathproof");
  }

  private static void startCache(Network net) {
    net.customer()
        .run(
            "start-service cache 'Server started' stayrtr -bind :8282 -metrics.addr '' -cache"
                + " /run/vrps.json -checktime=false -protocol 1");
  }

  /** The faults build on each other, so after a failure the rest would only wait in vain. */
  @RegisterExtension
  final TestWatcher firstFailure =
      new TestWatcher() {
        @Override
        public void testFailed(ExtensionContext context, Throwable cause) {
          FAILED.add(software);
        }
      };

  @BeforeEach
  void findNodes() {
    assumeFalse(FAILED.contains(software), "an earlier step failed");
    net = LAB.net;
    edge = net.edge();
  }

  @Test
  @Order(0)
  void routesSettle() {
    Network.configure(
        net.customer(), "log file /var/log/frr/updates.log debugging", "debug bgp updates in");
    breakPaths(false);
    for (String prefix : List.of(VALID, INVALID, STEERED, CANARY, CHURN)) {
      Originate.flagged(net.origin(), prefix, prefix.replace("0/24", "1"));
    }
    net.origin()
        .run(
            """
            start-service churn started sh -c 'echo started; while :; do
              echo "network %1$s route-map VALIDATOR-100.64.5.1"; sleep 0.9
              echo "no network %1$s"; sleep 0.2
            done | { printf "configure\\nrouter bgp\\naddress-family ipv4\\n"; cat; } | vtysh'
            """
                .formatted(CHURN));
    awaitSettled(API);
    if (isRefreshed()) {
      Wait.until("the first sync has had its refresh", () -> refreshesOfCustomer() > 0);
      assertValidationGoesOn();
    }
    assertThat(updates(VALID)).isNotEmpty();
  }

  private boolean isRefreshed() {
    return net.api("status").at("/routers/0/refresh").isObject();
  }

  private long refreshesOfCustomer() {
    return edge.run("cat /var/log/agent.log")
        .lines()
        .filter(line -> line.contains("ran 'vtysh -c clear bgp 192.0.2.10 "))
        .count();
  }

  private void breakPaths(boolean canary) {
    net.blackhole(1, INVALID, STEERED, canary ? CANARY : "");
    net.blackhole(2, INVALID);
  }

  private JsonNode api(int port, String route) {
    return edge.json("curl -sS http://127.0.0.1:" + port + "/api/v1/" + route);
  }

  private List<String> verdicts(int port) {
    List<String> paths = new ArrayList<>();
    for (JsonNode path : api(port, "routes")) {
      // FRR does not report the withdrawal of our own routes that a neighbour had sent back.
      if (!path.get("prefix").asText().equals(CHURN)
          && !path.get("asPath").asText().contains("65004")) {
        paths.add(
            Stream.of("prefix", "peer", "state", "stale")
                .map(field -> path.get(field).asText())
                .collect(Collectors.joining(" ")));
      }
    }
    return paths.stream().sorted().toList();
  }

  private void awaitSettled(int port) {
    Wait.until(
        "all verdicts are in",
        () -> {
          List<String> paths = verdicts(port);
          return paths.stream().filter(path -> path.contains(" valid")).count() == 5
              && paths.stream().filter(path -> path.contains(" invalid")).count() == 3
              && paths.stream().noneMatch(path -> path.endsWith("true"));
        });
    net.awaitRoutedVia(1, VALID);
    net.awaitRoutedVia(0, INVALID);
    net.awaitRoutedVia(2, STEERED);
    net.awaitRoutedVia(1, CANARY);
  }

  /** The UPDATEs that the customer has had for these prefixes. */
  private List<String> updates(String... prefixes) {
    return net.customer()
        .run("cat /var/log/frr/updates.log")
        .lines()
        .filter(line -> !(allowsRepeats && line.contains("duplicate ignored")))
        .filter(line -> Stream.of(prefixes).anyMatch(line::contains))
        .toList();
  }

  /** A new blackhole is routed around, its end is noticed, and the churn gets through. */
  private void assertValidationGoesOn() {
    int churned = updates(CHURN).size();
    breakPaths(true);
    net.awaitRoutedVia(2, CANARY);
    breakPaths(false);
    net.awaitRoutedVia(1, CANARY);
    Wait.until("the customer hears the churn", () -> updates(CHURN).size() > churned);
  }

  private void withNoUpdateFor(List<String> prefixes, Runnable fault) {
    String[] watched = prefixes.toArray(String[]::new);
    List<String> before = updates(watched);
    fault.run();
    assertValidationGoesOn();
    assertThat(updates(watched)).as("updates for %s", prefixes).isEqualTo(before);
  }

  private void unnoticed(Runnable fault) {
    withNoUpdateFor(List.of(VALID, INVALID, STEERED), fault);
  }

  /**
   * FRR's steered routes go with the agent's BGP session, and with the BMP connection, until the
   * router has reported their paths again.
   */
  private void unnoticedButForSteering(Runnable fault) {
    withNoUpdateFor(
        software.isBird() ? List.of(VALID, INVALID, STEERED) : List.of(VALID, INVALID), fault);
  }

  private void awaitTrouble(String text) {
    Wait.until("the status says '" + text + "'", () -> net.api("status").toString().contains(text));
  }

  @Test
  @Order(1)
  void theAgentIsKilledAndStartedAgain() {
    unnoticedButForSteering(
        () -> {
          edge.run("stop-service agent KILL && start-agent");
          net.awaitAgent();
          int churned = updates(CHURN).size();
          Wait.until(
              "the churn has gone on for some time", () -> updates(CHURN).size() > churned + 6);
          awaitSettled(API);
        });
  }

  @Test
  @Order(2)
  void theConnectionThatBringsRoutesIsCut() {
    unnoticedButForSteering(
        () -> {
          String flow =
              software.isBird() ? "ip daddr 192.0.2.101 tcp dport 179" : "tcp dport 11019";
          String connections =
              "ss -Htn state established dst " + (software.isBird() ? "192.0.2.101:179" : ":11019");
          edge.run(
              "nft 'table inet cut { chain in { type filter hook input priority 0; "
                  + flow
                  + " reject with tcp reset; }; }'");
          Wait.until("the connection is cut", () -> edge.run(connections).isBlank());
          edge.run("nft delete table inet cut");
          Wait.until("the connection is back", () -> !edge.run(connections).isBlank());
          awaitSettled(API);
        });
  }

  @Test
  @Order(3)
  void anRtrClientStopsReading() {
    // The client has the router's address, so the agent takes it for a router that starts anew.
    allowsRepeats = isRefreshed();
    long refreshes = refreshesOfCustomer();
    unnoticed(
        () -> {
          edge.run(
              """
              start-service deaf asking bash -c 'exec 3<>/dev/tcp/127.0.0.1/3323; echo asking
                printf "\\1\\2\\0\\0\\0\\0\\0\\10%.0s" $(seq 200) >&3; exec sleep 600'
              """);
          Wait.until(
              "the answers lie unread",
              () ->
                  edge.run("ss -Htn state established dst :3323")
                      .lines()
                      .anyMatch(line -> Long.parseLong(line.trim().split(" +", -1)[0]) > 10_000));
          if (isRefreshed()) {
            Wait.until("every neighbour is refreshed", () -> refreshesOfCustomer() > refreshes);
          }
        });
    edge.run("stop-service deaf");
  }

  @Test
  @Order(4)
  void theRpkiSourceGoesAwayAndTheDiskFills() {
    unnoticed(
        () -> {
          net.customer().run("stop-service cache KILL");
          edge.run(
              "rm /etc/pathproof/vrps.json; ! cat /dev/zero >/var/lib/pathproof/filler"
                  + " 2>/dev/null");
          awaitTrouble("VRP source rtr://" + SOURCE);
          awaitTrouble("cannot store verdicts");
          assertThat(net.api("status").at("/rpki/vrps").asInt()).isEqualTo(VRPS);
        });
    edge.run("rm /var/lib/pathproof/filler");
    edge.write("/etc/pathproof/vrps.json", net.customer().run("cat /run/vrps.json"));
    startCache(net);
    Wait.until(
        "verdicts are stored again",
        () -> edge.attempt("test -s /var/lib/pathproof/verdicts/edge.bin").succeeded());
  }

  @Test
  @Order(5)
  void theRouterRestarts() {
    edge.run(
        "pkill -KILL -x 'bgpd|zebra|mgmtd|bird'; while pgrep -x -r DRS 'bgpd|zebra|mgmtd|bird'; do"
            + " sleep 0.05; done");
    edge.run(software.isBird() ? "start-bird" : "start-frr /etc/pathproof/router.conf");
    awaitSettled(API);
    assertValidationGoesOn();
  }

  @Test
  @Order(6)
  void aBackupIsAddedByAReloadAndThenThePrimaryIsLost() {
    allowsRepeats = isRefreshed();
    String single = edge.run("cat " + Network.AGENT_CONFIG);
    edge.write(
        BACKUP_CONFIG,
        single
            .replace(
                "/var/lib/pathproof",
                "/var/lib/backup\napi: {listen: \"127.0.0.1:" + BACKUP_API + "\"}")
            .replace("bmp: {", "bmp: {listen: \"127.0.0.1:11020\", ")
            .replace("127.0.0.3", "127.0.0.4")
            .replace(
                "    neighbors:",
                "    rtr: {listen: \"127.0.0.1:3324\"}\n    pair: {role: backup, partner: 127.0.0.3"
                    + (software.isBird() ? ", primary-api: \"http://127.0.0.1:" + API + "\"" : "")
                    + "}\n    neighbors:"));
    unnoticedButForSteering(
        () -> {
          edge.edit(
              Network.AGENT_CONFIG,
              "    neighbors:",
              "    pair: {role: primary, partner: 127.0.0.4}\n    neighbors:");
          net.reloadAgent();
          edge.run("start-service backup 'is ready' pathproof run -c " + BACKUP_CONFIG);
          edge.run(
              "for agent in pathproof backup; do pathproof router-config -c"
                  + " /etc/pathproof/$agent.yaml edge; done >/etc/pathproof/router.conf");
          edge.run(software.isBird() ? "birdc configure" : "vtysh -f /etc/pathproof/router.conf");
          awaitSettled(API);
          awaitSettled(BACKUP_API);
          Wait.until(
              "both agents are content",
              () ->
                  Stream.of(API, BACKUP_API)
                      .allMatch(port -> api(port, "status").get("problems").isEmpty()));
        });
    Wait.until(
        "the backup steers too",
        () ->
            software.isBird()
                || !api(BACKUP_API, "routes?steered=true\\&prefix=" + STEERED).isEmpty());
    unnoticed(() -> edge.run("stop-service agent KILL"));
    // Only the feed, and not steering, can bring back a route that was rejected.
    net.blackhole(1, STEERED);
    net.awaitRoutedVia(1, INVALID);
    breakPaths(false);
    awaitSettled(BACKUP_API);
  }

  @Test
  @Order(7)
  void theVerdictsEqualThoseOfAFreshStart() {
    edge.run("start-agent");
    awaitSettled(API);
    List<String> afterFaults = verdicts(BACKUP_API);
    Wait.until("the primary has " + afterFaults, () -> verdicts(API).equals(afterFaults));
    edge.run("stop-service agent && rm -r /var/lib/pathproof/* && start-agent");
    Wait.until("a fresh agent has " + afterFaults, () -> verdicts(API).equals(afterFaults));
    awaitSettled(API);
  }
}
