package org.pathproof.lab;

import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.OperatorNetwork.UPSTREAMS;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Routers that need a lab of their own, since they differ from the start. */
class OrdinaryRouterTest {
  private static final String V4 = "100.64.0.0/24";

  @ParameterizedTest
  @MethodSource(Routers.OLDEST_AND_NEWEST_FRR)
  void loopbackHasNoIpv6AndTheFeedRejects(RouterSoftware software) {
    OperatorNetwork net = new OperatorNetwork(software, "bgp", List.of(V4));
    net.edge().edit("/etc/frr/frr.conf", " ipv6 address 2001:db8::101/128\n", "");
    net.edge().edit(AGENT_CONFIG, "    rtr: off\n", "");
    net.edge().edit(AGENT_CONFIG, "damping: off", "damping: off, invalid: reject");
    net.test(
        () -> {
          UPSTREAMS.forEach(
              upstream ->
                  Network.configure(
                      net.edge(),
                      "route-map FROM-UPSTREAM" + upstream + " permit 10",
                      "call PATHPROOF"));
          net.blackhole(1, List.of(V4));
          net.awaitExit(2, V4);
          net.awaitSteered(1);
          net.blackhole(1, List.of());
          net.awaitSettled();
          Wait.until(
              "FRR uses the feed",
              () -> Network.bgpPaths(net.edge(), V4).path(0).has("rpkiValidationState"));
          newRoutesPassWithoutTheAgent(net);
        });
  }

  private static void newRoutesPassWithoutTheAgent(OperatorNetwork net) {
    String moreSpecific = "100.64.0.160/27";
    net.edge().run("stop-service agent KILL");
    net.announce(3, moreSpecific, true);
    net.awaitExit(3, moreSpecific);
    Network.configure(net.upstream(1), "route-map ORIGIN permit 10", "set as-path prepend 65099");
    Wait.until(
        "the customer has the new origin",
        () ->
            Network.bgpPaths(net.customer(), V4)
                .at("/0/aspath/string")
                .asText()
                .equals("65004 65011 65099"));
    net.awaitDelivered(List.of(V4, moreSpecific));
  }

  @ParameterizedTest
  @MethodSource(Routers.EACH_BIRD)
  void birdTakesCopiesWithoutAFeed(RouterSoftware software) {
    List<String> targets = OperatorNetwork.prefixes(1, 1);
    OperatorNetwork net = new OperatorNetwork(software, "bgp", targets);
    net.test(
        () -> {
          net.blackhole(1, targets);
          net.awaitDelivered(targets);
          net.awaitSteered(2);
          net.awaitExit(2, V4);
          net.prefer(2, 10);
          net.awaitExit(3, V4);
          net.edge()
              .edit(
                  "/etc/bird/bird.conf",
                  "filter to_upstream { if",
                  "filter to_upstream { if from = 10.0.3.2 ||");
          net.edge().run("birdc configure");
          net.awaitProblem("uses 'from'");
          net.awaitExit(1, V4);
        });
  }
}
