package org.pathproof.lab;

import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * edge and origin each check the other's prefix, and neither has a route to the other to begin
 * with.
 */
@ParameterizedClass
@EnumSource(names = "FRR_8")
class TwoStubsTest {
  private static final String EDGE_PREFIX = "198.18.0.0/24";

  @RegisterExtension static final LabFixture LAB = LabFixture.probingByPing(TwoStubsTest::prepare);

  @Parameter RouterSoftware software;

  private static void prepare(Network net) {
    net.edge().edit("/etc/frr/frr.conf", "permit ^65006$", "permit ^(65006)?$");
    net.origin()
        .write(
            AGENT_CONFIG,
            """
            probe: {recheck: 1s}
            policy: {pending: hold, invalid: reject}
            routers:
              - {name: origin, kind: frr, asn: 65005, address: 127.0.0.1, version: "%s",
                 neighbors: [{address: 192.0.2.13}, {address: 192.0.2.17}]}
            """
                .formatted(
                    net.edge()
                        .run("sed -n 's/.*version: \"\\(.*\\)\"/\\1/p' " + AGENT_CONFIG)
                        .strip()));
    for (int upstream = 1; upstream <= 2; upstream++) {
      // The providers' addresses on the links are what the replies come back to.
      net.upstream(upstream)
          .edit(
              "/etc/frr/frr.conf",
              " address-family ipv4 unicast\n",
              " address-family ipv4 unicast\n  network 192.0.2." + (8 + 4 * upstream) + "/30\n");
    }
  }

  @Test
  void bothReachValid() {
    Network net = LAB.net;
    Node origin = net.origin();
    origin.run(
        "start-agent && pathproof router-config -c "
            + AGENT_CONFIG
            + " origin >/run/router.conf && vtysh -f /run/router.conf");
    Network.configure(
        origin,
        "router bgp",
        "address-family ipv4",
        "neighbor 192.0.2.13 route-map PATHPROOF in",
        "neighbor 192.0.2.17 route-map PATHPROOF in");

    Originate.flagged(net.edge(), EDGE_PREFIX, "198.18.0.1");
    net.announceFlagged(PREFIX4);
    for (Node stub : List.of(net.edge(), origin)) {
      Wait.until(
          stub.name() + " finds both paths valid",
          () ->
              stub.json("curl -sS 127.0.0.1:9323/api/v1/status").at("/verdicts/valid").asInt()
                  == 2);
    }
    Wait.until(
        "they reach each other",
        () -> origin.attempt("ping -c 1 -W 1 -I 203.0.113.1 198.18.0.1").succeeded());
  }
}
