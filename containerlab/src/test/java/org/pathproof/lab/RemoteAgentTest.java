package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** One agent on a host of its own serves two stock FRRs, set up by {@code router-config} alone. */
class RemoteAgentTest {
  private static final List<String> PREFIXES = List.of(PREFIX4, PREFIX6);
  private static final String DIRECT = "198.18.1.2";
  private static final String ROUTE_SERVER = "198.18.2.100";
  private static final String MEMBER = "198.18.2.2";

  private static Lab lab;
  private static Network net;
  private static Node agent;
  private static Node branch;

  @BeforeAll
  static void boot() {
    LabFixture.requireLab();
    lab =
        new Lab(
            Topology.read(
                Checkout.file("containerlab/src/test/resources/remote-agent/topology.clab.yml")));
    net = new Network(lab);
    agent = lab.node("agent");
    branch = lab.node("branch");
    lab.boot();
    for (String name : List.of("edge", "branch")) {
      String print = "pathproof router-config -c " + AGENT_CONFIG + " " + name;
      Node router = lab.node(name);
      router.write("/run/router.conf", agent.run(print + " 2>/dev/null"));
      router.write("/run/egress.sh", agent.run(print + " --egress router"));
      router.run("vtysh -f /run/router.conf && sh /run/egress.sh");
      agent.run(print + " --egress agent >/run/" + name + ".sh && sh /run/" + name + ".sh");
    }
    for (String link : List.of("198.18.0.0/24", "2001:db8:e::/64")) {
      await("replies can return", () -> !Network.kernelRoute(net.origin(), link).isEmpty());
    }
    PREFIXES.forEach(net::announceFlagged);
    awaitAllWell();
  }

  @AfterAll
  static void close() {
    if (lab != null) {
      lab.close();
    }
  }

  @AfterEach
  void mend() {
    for (int upstream : List.of(1, 2)) {
      net.blackhole(upstream);
      net.upstream(upstream).attempt("ip rule delete iif eth3 blackhole");
    }
    awaitAllWell();
  }

  private static void await(String what, BooleanSupplier condition) {
    try {
      Wait.until(what, condition);
    } catch (LabException e) {
      String state =
          agent
              .attempt(
                  "tail -n 20 /var/log/agent.log; pathproof status; pathproof explain "
                      + PREFIX4
                      + "; pathproof explain "
                      + PREFIX6)
              .output();
      throw new AssertionError(e.getMessage() + "\n" + state, e);
    }
  }

  private static JsonNode path(String neighbor, String prefix) {
    return agent
        .json(
            "curl -sSg 'http://127.0.0.1:9323/api/v1/routes?prefix="
                + prefix
                + "&peer="
                + neighbor
                + "'")
        .path(0);
  }

  private static String state(String neighbor, String prefix) {
    return path(neighbor, prefix).path("state").asText();
  }

  private static void awaitState(String neighbor, String prefix, String state) {
    await(
        prefix + " from " + neighbor + " is " + state, () -> state(neighbor, prefix).equals(state));
  }

  private static void awaitEdgeVia(int upstream, String prefix) {
    await(
        "edge forwards and exports " + prefix + " through upstream " + upstream,
        () -> net.forwardsVia(prefix) == upstream && net.exportedVia(prefix) == upstream);
  }

  private static void awaitBranchVia(String gateway) {
    await(
        "branch forwards to '" + gateway + "'",
        () -> Network.kernelRoute(branch, PREFIX4).path("gateway").asText().equals(gateway));
  }

  private static void awaitAllWell() {
    for (String prefix : PREFIXES) {
      awaitState(Network.neighbor(1, prefix), prefix, "valid");
      awaitState(Network.neighbor(2, prefix), prefix, "valid");
      awaitEdgeVia(1, prefix);
    }
    awaitState(DIRECT, PREFIX4, "valid");
    awaitState(ROUTE_SERVER, PREFIX4, "valid");
    awaitBranchVia(DIRECT);
  }

  /** The outcomes of a path's latest probes, oldest first. */
  private static List<String> outcomes(String neighbor, String prefix) {
    JsonNode explained =
        agent.json("curl -sSg 'http://127.0.0.1:9323/api/v1/explain?prefix=" + prefix + "'");
    return explained.findParents("probes").stream()
        .filter(path -> path.path("peer").asText().equals(neighbor))
        .flatMap(path -> path.path("probes").findValuesAsText("outcome").stream())
        .toList();
  }

  private static void awaitLatestOutcomes(
      String neighbor, String prefix, String outcome, int count) {
    await(
        "probes for " + prefix + " from " + neighbor + " end in " + outcome,
        () -> {
          List<String> all = outcomes(neighbor, prefix);
          return all.size() >= count
              && all.subList(all.size() - count, all.size()).stream()
                  .allMatch(one -> one.contains(outcome));
        });
  }

  private static String feedState(Node router) {
    return Network.bgpPaths(router, PREFIX4).at("/0/rpkiValidationState").asText();
  }

  @Test
  void trafficLeavesABlackholedUpstreamAndTheRouteServersPathIsUsedByItsNextHop() {
    net.blackhole(1, PREFIX4, PREFIX6);
    for (String prefix : PREFIXES) {
      awaitState(Network.neighbor(1, prefix), prefix, "invalid");
      awaitEdgeVia(2, prefix);
      assertThat(state(Network.neighbor(2, prefix), prefix)).isEqualTo("valid");
      net.awaitPing(prefix);
    }
    awaitState(DIRECT, PREFIX4, "invalid");
    awaitBranchVia(MEMBER);
    JsonNode served = path(ROUTE_SERVER, PREFIX4);
    assertThat(served.path("state").asText()).isEqualTo("valid");
    assertThat(served.path("nextHop").asText()).isEqualTo(MEMBER);
    assertThat(served.path("asPath").asText()).isEqualTo("65001 65005");
  }

  @Test
  void eachRouterHasItsOwnVerdictsAndFeedAndUnusedPathsAreProbedToo() {
    net.upstream(1).run("ip rule add iif eth3 blackhole");
    net.upstream(2).run("ip rule add iif eth3 blackhole");
    net.blackhole(2, PREFIX4, PREFIX6);
    awaitState(DIRECT, PREFIX4, "invalid");
    awaitState(ROUTE_SERVER, PREFIX4, "invalid");
    awaitBranchVia("");
    for (String prefix : PREFIXES) {
      awaitState(Network.neighbor(2, prefix), prefix, "invalid");
      assertThat(state(Network.neighbor(1, prefix), prefix)).isEqualTo("valid");
      assertThat(net.forwardsVia(prefix)).isEqualTo(1);
    }
    assertThat(feedState(branch)).isEqualTo("invalid");
    assertThat(feedState(net.edge())).isEqualTo("valid");
  }

  @Test
  void aRouterThatHasLostItsTunnelAndRulesChangesNoVerdict() {
    List<String> before = verdictsOfEdge();
    // What a reboot takes away.
    net.edge()
        .run(
            "ip link delete pp1; ip address delete 198.18.0.101/32 dev eth4;"
                + " ip address delete 2001:db8:e::101/128 dev eth4;"
                + " ip -4 rule flush protocol 170; ip -6 rule flush protocol 170");
    // Probes that strayed onto the best path would now fail.
    net.blackhole(1, PREFIX4, PREFIX6);
    awaitProbesOfEdge("local", 3);
    assertThat(verdictsOfEdge()).isEqualTo(before);

    net.blackhole(1);
    net.edge().run("sh /run/egress.sh");
    awaitProbesOfEdge("reached", 1);
    assertThat(verdictsOfEdge()).isEqualTo(before);
  }

  @Test
  void aHostThatHasLostItsTunnelAndSourcesChangesNoVerdict() {
    List<String> before = verdictsOfEdge();
    agent.run(
        "ip link delete pp1; ip address delete 198.18.0.12/32 dev lan;"
            + " ip address delete 2001:db8:e::12/128 dev lan");
    awaitProbesOfEdge("local", 2);
    agent.run("sh /run/edge.sh");
    awaitProbesOfEdge("reached", 1);
    assertThat(verdictsOfEdge()).isEqualTo(before);
  }

  @Test
  void aWatchingScriptPutsALostRouteBackWhenItsLinkChanges() {
    String routes = "ip route show table all | grep 'default via 192.0.2.6 .*table 171'";
    net.edge().run("start-service egress 'monitor link' sh -x /run/egress.sh watch");
    try {
      await(
          "the route is back",
          () ->
              net.edge()
                  .attempt(
                      routes
                          + " | xargs -r -L 1 ip route delete; ip address add 192.0.2.99/32 dev"
                          + " eth2; ip address delete 192.0.2.99/32 dev eth2; timeout 2 sh -c"
                          + " \"until "
                          + routes
                          + "; do sleep 0.1; done\"")
                  .succeeded());
    } finally {
      net.edge()
          .run("kill -- -$(cat /run/egress.pid) 2>/dev/null || kill -TERM -$(cat /run/egress.pid)");
    }
  }

  @Test
  void theRoutersScriptCanBeRunAgainAndRefusesAReversePathFilter() {
    String rules = "ip -4 rule; ip -6 rule";
    String before = net.edge().run(rules);
    assertThat(net.edge().run("sh /run/egress.sh; " + rules)).isEqualTo(before);

    net.edge().run("sysctl -qw net.ipv4.conf.eth2.rp_filter=2");
    Shell.Result refused = net.edge().attempt("sh /run/egress.sh");
    net.edge().run("sysctl -qw net.ipv4.conf.eth2.rp_filter=0");
    assertThat(refused.succeeded()).isFalse();
    assertThat(refused.output()).contains("set it to 0 for 'eth2'");
  }

  private static void awaitProbesOfEdge(String outcome, int count) {
    for (String prefix : PREFIXES) {
      awaitLatestOutcomes(Network.neighbor(1, prefix), prefix, outcome, count);
      awaitLatestOutcomes(Network.neighbor(2, prefix), prefix, outcome, count);
    }
  }

  private static List<String> verdictsOfEdge() {
    return PREFIXES.stream()
        .flatMap(
            prefix -> List.of(1, 2).stream().map(n -> path(Network.neighbor(n, prefix), prefix)))
        .map(path -> path.path("state").asText() + " since " + path.required("since").asText())
        .toList();
  }
}
