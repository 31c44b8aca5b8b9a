package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.PREFIX4;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** What FRR's BMP says of its sessions, and what the agent makes of it. */
@ParameterizedClass
@EnumSource(names = {"FRR_8", "FRR_10"})
class FrrSessionTest {
  private static final String MARKER = "100.64.1.0/24";

  @RegisterExtension static final LabFixture LAB = LabFixture.perRouter(net -> {});

  @Parameter RouterSoftware software;

  @Test
  void routesOutliveASecondConnectionOfTheirNeighborButNotTheirSession() {
    Network net = LAB.net;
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
