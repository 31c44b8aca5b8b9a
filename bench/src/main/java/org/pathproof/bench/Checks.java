package org.pathproof.bench;

import java.nio.file.Path;
import java.util.stream.Collectors;
import org.pathproof.checks.alert.AlertKind;

/** How much of the agent is switched on. */
enum Checks {
  OFF("checks off"),
  ON("all checks on");

  private final String label;

  Checks(String label) {
    this.label = label;
  }

  /** The top-level settings. {@code vrps} brings origin validation and the ASPAs. */
  String settings(Path vrps) {
    return this == ON
        ? "rpki: {max-age: off, vrps: ['" + vrps.toAbsolutePath() + "']}\n"
        : AlertKind.CHECKS.stream()
            .map(check -> check + ": off")
            .collect(Collectors.joining(", ", "checks: {", "}\n"));
  }

  @Override
  public String toString() {
    return label;
  }
}
