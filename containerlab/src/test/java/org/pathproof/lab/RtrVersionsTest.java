package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * One agent gives BIRD 3 its ASPAs over version 2, and the customer's FRR its VRPs over version 1.
 */
@ParameterizedClass
@EnumSource(names = "BIRD_3_TESTING")
class RtrVersionsTest {
  @RegisterExtension
  static final LabFixture LAB =
      LabFixture.probingByPing(
          net -> {
            net.edge()
                .write(
                    "/etc/pathproof/vrps.json",
                    """
                    {"roas": [{"asn": 65005, "prefix": "203.0.113.0/24"}],
                     "aspas": [{"customer": 65005, "providers": [65003, 65001]}]}
                    """);
            net.edge()
                .edit(
                    AGENT_CONFIG,
                    "routers:",
                    "rpki: {vrps: [vrps.json], serve: {listen: '0.0.0.0:3324', clients: [127.0.0.1,"
                        + " 192.0.2.10]}}\n"
                        + "routers:");
            net.edge()
                .edit(
                    "/etc/bird/bird.conf",
                    "template bgp lab",
                    """
                    roa4 table real4;
                    aspa table aspas;
                    protocol rpki validator { roa4 { table real4; }; aspa { table aspas; }; remote 127.0.0.1 port 3324; retry keep 1; }
                    template bgp lab\
                    """);
          });

  @Parameter RouterSoftware software;

  @Test
  void eachRouterSyncsInItsOwnVersion() {
    Network net = LAB.net;
    Wait.until(
        "BIRD has the ASPA",
        () -> net.edge().run("birdc show route table aspas all").contains("65001 65003"));
    assertThat(net.edge().run("birdc show protocols all validator"))
        .containsPattern("Protocol version: +2");
    assertThat(net.edge().run("birdc show route table real4"))
        .contains("203.0.113.0/24-24 AS65005");

    Network.configure(
        net.customer(),
        "rpki",
        "rpki retry_interval 1",
        "rpki cache 192.0.2.9 3324 preference 1",
        "exit");
    Wait.until(
        "FRR has the VRP",
        () ->
            net.customer()
                .attempt("vtysh -c 'show rpki prefix-table'")
                .output()
                .contains("203.0.113.0"));
  }
}
