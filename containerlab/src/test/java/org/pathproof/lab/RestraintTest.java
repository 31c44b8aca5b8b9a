package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.PREFIX4;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** When the agent leaves the router's own choice alone. */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.NEWEST)
class RestraintTest extends TwoPathsFixture {
  @RegisterExtension static final LabFixture LAB = LabFixture.probingByPing(net -> {});

  @Parameter RouterSoftware software;

  RestraintTest() {
    super(LAB.net);
  }

  @Test
  void aBrokenBackupChangesNoForwarding() {
    blackhole(2);
    awaitMoreProbes();
    for (String prefix : BOTH) {
      assertThat(List.of(net.forwardsVia(prefix), net.exportedVia(prefix)))
          .as(prefix)
          .containsOnly(1);
    }
  }

  @Test
  void aPauseLeavesPlainBgpUntilItEnds() {
    failOver();
    net.edge().run("pathproof pause");
    try {
      BOTH.forEach(prefix -> net.awaitRoutedVia(1, prefix));
      assertThat(net.path(1, PREFIX4).path("state").asText()).isEqualTo("invalid");
    } finally {
      net.edge().run("pathproof resume");
    }
    BOTH.forEach(prefix -> net.awaitRoutedVia(2, prefix));
  }
}
