package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;

import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** An operator takes FRR's set-up apart: first the feed, and then the sessions. */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.EACH_FRR)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class FrrReconfigurationTest {
  private static final String APPLY =
      "pathproof router-config edge >/run/lines && vtysh -f /run/lines";
  private static final String MARKER = "100.64.1.0/24";

  @RegisterExtension static final LabFixture LAB = LabFixture.probingByPing(net -> {});

  @Parameter RouterSoftware software;
  private final Network net = LAB.net;

  /** After enforcing with {@code pending: hold}, the operator sets {@code rtr: off} again. */
  @Test
  @Order(1)
  void theRouterConfigurationReleasesWhatNoFeedWill() {
    net.edge().run("sed -i -e '/^    refresh:/d' -e 's/^    bgp:.*/    rtr: off/' " + AGENT_CONFIG);
    net.reloadAgent();
    net.announceFlagged(PREFIX4);
    Wait.until(
        "the route is held", () -> net.edge().run(net.showRoute(PREFIX4)).contains("no-export"));
    assertThat(net.edge().attempt("pathproof doctor").output()).contains("PATHPROOF still acts");

    net.edge().run(APPLY);
    Wait.until("the route is exported", () -> net.exportedVia(PREFIX4) == 1);
    assertThat(net.edge().attempt("pathproof doctor").output())
        .doesNotContain("PATHPROOF still acts")
        .contains("still has the cache 127.0.0.1:3323");
    // As on a router that never had the entries. Only an error starts with a percent sign, but for
    // FRR 10.7's note that nothing has changed.
    assertThat(net.edge().run(APPLY).replace("% Configuration applied with notes:\nNo changes", ""))
        .doesNotContain("%");
  }

  @Test
  @Order(2)
  void routesOutliveASecondConnectionOfTheirNeighborButNotTheirSession() {
    net.announceFlagged(PREFIX4);
    net.awaitState(1, PREFIX4, "valid");
    net.awaitState(2, PREFIX4, "valid");

    // FRR answers the bad header and hangs up, as it does with the loser of a collision.
    String answer =
        net.upstream(1)
            .run("bash -c 'exec 3<>/dev/tcp/192.0.2.1/179; printf %019d 0 >&3; cat <&3 | wc -c'");
    assertThat(answer.lines().reduce((first, last) -> last).orElseThrow()).isNotEqualTo("0");
    net.announcePlain(MARKER);
    net.awaitState(1, MARKER, "notrequested");
    assertThat(net.path(1, PREFIX4).path("state").asText()).isEqualTo("valid");

    Network.configure(net.upstream(1), "router bgp", "neighbor 192.0.2.1 shutdown");
    Wait.until("the ended session's routes go", () -> net.path(1, PREFIX4).isMissingNode());
    if (software == RouterSoftware.FRR_8) {
      // It reports nothing of a neighbour that is removed while its session is up.
      Network.configure(net.edge(), "router bgp", "neighbor 192.0.2.6 shutdown");
      net.awaitState(2, PREFIX4, "");
    }
    Network.configure(net.edge(), "router bgp", "no neighbor 192.0.2.6");
    Wait.until("the removed neighbour's routes go", () -> net.path(2, PREFIX4).isMissingNode());
  }
}
