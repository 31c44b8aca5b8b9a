package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class AttestationDemoTest {
  @Test
  void tellsItsStory() {
    LabFixture.requireLab();
    assertThat(Shell.run(Checkout.file("bin/demo").toString(), "--scenario", "attestation"))
        .containsSubsequence(
            "Attested  attested",
            "improper export",
            "Attested  forged",
            "no ROA",
            "does not vouch",
            "Attested  partial",
            " 0% packet loss",
            "Done.");
  }
}
