package org.pathproof.agent;

import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.traceback.collect.Finding;

/** How a finding reads as an alert. */
final class FindingAlerts {
  /** No neighbour sent us the path. */
  private static final Peer NOBODY = Peer.global(IpAddress.ipv4(0));

  private FindingAlerts() {}

  static Alert of(Finding finding) {
    AlertKind kind =
        switch (finding.kind()) {
          case FALSE_ORIGIN -> AlertKind.TRACEBACK_ORIGIN;
          case LAST_HOP -> AlertKind.TRACEBACK_LAST_HOP;
          case INCONSISTENT -> AlertKind.TRACEBACK_INCONSISTENT;
          case SILENT -> AlertKind.TRACEBACK_SILENT;
        };
    String detail =
        finding.detail() + (finding.authenticated() ? " (authenticated)" : " (not authenticated)");
    AsPath path = AsPath.sequence(finding.path().stream().mapToLong(Long::longValue).toArray());
    return new Alert(
        finding.prefix(),
        NOBODY,
        0,
        0,
        path,
        new Anomaly(kind, grade(finding), finding.suspect(), detail),
        false);
  }

  private static Grade grade(Finding finding) {
    return switch (finding.kind()) {
      case FALSE_ORIGIN, LAST_HOP -> finding.authenticated() ? Grade.HIGH : Grade.MEDIUM;
      case SILENT -> finding.authenticated() ? Grade.MEDIUM : Grade.LOW;
      case INCONSISTENT -> Grade.LOW;
    };
  }
}
