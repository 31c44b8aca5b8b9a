package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** An operator who has enforced with {@code pending: hold} sets {@code rtr: off} again. */
@ParameterizedClass
@EnumSource(names = {"FRR_8", "FRR_10"})
class FrrBackToWatchingTest {
  private static final String APPLY =
      "pathproof router-config edge >/run/lines && vtysh -f /run/lines";

  @RegisterExtension static final LabFixture LAB = LabFixture.perRouter(net -> {});

  @Parameter RouterSoftware software;

  @Test
  void theRouterConfigurationReleasesWhatNoFeedWill() {
    Network net = LAB.net;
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
    // As on a router that never had the entries.
    assertThat(net.edge().run(APPLY)).doesNotContain("%");
  }
}
