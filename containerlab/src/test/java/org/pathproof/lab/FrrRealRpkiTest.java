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

/** FRR's one RPKI table holds the operator's VRPs and the verdicts together. */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.NEWEST_FRR)
class FrrRealRpkiTest {
  private static final String VRPS = "/etc/pathproof/vrps.csv";
  private static final String SIBLING = "203.0.112.0/24";

  @RegisterExtension
  static final LabFixture LAB =
      LabFixture.probingByPing(
          net -> {
            LabFixture.removeSteering(net);
            net.edge().edit(AGENT_CONFIG, "routers:", "rpki: {vrps: [vrps.csv]}\nrouters:");
            authorize(net, 65005);
          });

  @Parameter RouterSoftware software;

  private static void authorize(Network net, long origin) {
    net.edge()
        .write(VRPS + ".new", "ASN,IP Prefix,Max Length\nAS" + origin + ",203.0.112.0/22,24\n");
    net.edge().run("mv " + VRPS + ".new " + VRPS);
  }

  private static String stateInFrr(String prefix) {
    return Network.bgpPaths(LAB.net.edge(), prefix).at("/0/rpkiValidationState").asText();
  }

  @Test
  void aVerdictCutsOnlyItsOwnPrefixFromARoaAndCannotOverruleOne() {
    Network net = LAB.net;
    net.announceFlagged(PREFIX4);
    net.announcePlain(SIBLING);
    net.announcePlain("203.0.113.128/25");
    net.awaitRoutedVia(1, PREFIX4);
    net.awaitRoutedVia(1, SIBLING);

    net.blackhole(1, PREFIX4);
    net.blackhole(2, PREFIX4);
    net.awaitRoutedVia(0, PREFIX4);
    assertThat(Stream.of(PREFIX4, SIBLING, "203.0.113.128/25").map(FrrRealRpkiTest::stateInFrr))
        .containsExactly("invalid", "valid", "invalid");
    net.blackhole(1);
    net.awaitRoutedVia(1, PREFIX4);

    authorize(net, 64999);
    net.awaitRoutedVia(0, PREFIX4);
    net.awaitRoutedVia(0, SIBLING);
    JsonNode path = net.path(1, PREFIX4);
    assertThat(List.of(path.path("state").asText(), path.path("rov").asText()))
        .containsExactly("valid", "invalid");
  }
}
