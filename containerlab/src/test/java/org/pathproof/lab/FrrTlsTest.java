package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;
import static org.pathproof.lab.Network.PREFIX6;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** TLS probes under the default, gentle policy. */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.NEWEST_FRR)
class FrrTlsTest {
  @RegisterExtension
  static final LabFixture LAB =
      LabFixture.probingByTls(
          net -> {
            LabFixture.removeSteering(net);
            net.edge().edit(AGENT_CONFIG, "  pending: hold\n  invalid: reject\n", "");
          });

  @Parameter RouterSoftware software;
  private final Network net = LAB.net;

  @BeforeParameterizedClassInvocation(injectArguments = false)
  static void makeWrongCertificates() {
    LAB.net
        .origin()
        .run(
            """
            set -e; cd /etc/pathproof/pki
            pathproof cert issue --ca-cert ca.pem --ca-key ca.key --address 203.0.113.9 --cert address.pem --key address.key
            make-certificates other; mv other/origin.pem ca2.pem; mv other/origin.key ca2.key
            """);
    LAB.net.announceFlagged(PREFIX4);
    LAB.net.announceFlagged(PREFIX6);
  }

  private void serveAs(String name) {
    net.origin().run("stop-service validator; start-validator /etc/pathproof/pki/" + name);
  }

  private long localPreference(String prefix) {
    long highest = 0;
    for (JsonNode path : Network.bgpPaths(net.edge(), prefix)) {
      highest = Math.max(highest, path.path("locPrf").asLong(100));
    }
    return highest;
  }

  @ParameterizedTest
  @CsvSource({"address, names 203.0.113.9", "ca2, trusted CA"})
  void aWrongServerThatReplacesAGoodOneBetweenProbesMakesThePathInvalid(
      String certificate, String reason) {
    for (String prefix : List.of(PREFIX4, PREFIX6)) {
      net.awaitState(1, prefix, "valid");
      Wait.until("the operator's preference stands", () -> localPreference(prefix) == 200);
    }
    serveAs(certificate);
    for (String prefix : List.of(PREFIX4, PREFIX6)) {
      Wait.until(
          prefix + " is invalid: " + reason,
          () -> {
            JsonNode path = net.path(1, prefix);
            return path.path("state").asText().equals("invalid")
                && path.path("reason").asText().contains(reason);
          });
      Wait.until("the route is demoted", () -> localPreference(prefix) == 0);
      assertThat(net.forwardsVia(prefix)).as("a demoted route is still a last resort").isNotZero();
    }
    assertThat(net.edge().run("pathproof explain 203.0.113.1"))
        .contains("wrong-identity", reason, "RTR: invalid");
    serveAs("origin");
    assertThat(net.edge().run("pathproof recheck " + PREFIX4)).contains("Probing 2 paths");
  }
}
