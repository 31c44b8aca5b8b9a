package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** {@code bin/demo --scenario traceback}, as a user runs it. */
class TracebackDemoTest {
  @Test
  void passesTheHonestPathAndNamesTheFalseOriginAndTheSilentAses() {
    LabFixture.requireLab();
    String output = Shell.run(Checkout.file("bin/demo").toString(), "--scenario", "traceback");
    assertThat(output)
        .containsSubsequence(
            "AS65006  no messages",
            "from AS65008",
            "from AS65009; source 198.18.9.1",
            "AS65013 originates",
            "traceback-origin, high: AS65013 is a false origin of 198.18.1.0/24",
            "AS65007 AS65012 AS65013 (authenticated)",
            "traceback-silent, medium: no report from AS65008 and AS65007,",
            "\"AS65008 AS65007 AS65002 AS65001\" [label=\"AS65008\\nno messages\", style=dashed];",
            "Trace   generator: ",
            "Done.");
    assertThat(output.substring(0, output.indexOf("AS65013 originates"))).doesNotContain("Alert");
  }
}
