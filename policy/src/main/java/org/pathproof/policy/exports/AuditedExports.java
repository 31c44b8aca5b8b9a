package org.pathproof.policy.exports;

import java.time.Duration;
import org.pathproof.attestation.rules.ExportAudit;
import org.pathproof.attestation.rules.Imports;
import org.pathproof.attestation.rules.Violation;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.model.Changes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.policy.alerts.AlertChange;
import org.pathproof.policy.settings.AttestationSettings;

/** The exports toward one group of ASes, and their audit. */
public final class AuditedExports implements ExportAudit.Listener {
  /** A change of policy can withdraw a whole table, and a sample of that says as much. */
  private static final int WITHDRAWAL_ALERTS_A_MINUTE = 100;

  private final AttestationSettings.Export config;
  private final ExportAudit audit;
  private final long localAs;
  private final Changes<AlertChange> changes;
  private long minute;
  private int withdrawalAlerts;

  AuditedExports(
      AttestationSettings.Export config,
      long localAs,
      Imports imports,
      Duration grace,
      Changes<AlertChange> changes) {
    this.config = config;
    this.localAs = localAs;
    this.changes = changes;
    audit = new ExportAudit(localAs, imports, grace, this);
  }

  public ExportAudit audit() {
    return audit;
  }

  long advance(long now) {
    if (now / 60_000 != minute) {
      minute = now / 60_000;
      withdrawalAlerts = 0;
    }
    return audit.advance(now);
  }

  /** Takes one of the router's BMP events, of which the Adj-RIB-Out of our receivers counts. */
  void reported(RouteEvent event, long now) {
    if (config.overBmp() && !isOthers(event)) {
      exported(event, now);
    }
  }

  private boolean isOthers(RouteEvent event) {
    if (event instanceof RouteEvent.Announce announce) {
      return announce.view() != View.OUT_POST
          || !announce.peer().inDefaultInstance()
          || !config.to().contains(announce.peerAs());
    }
    return event instanceof RouteEvent.Withdraw withdraw && withdraw.view() != View.OUT_POST;
  }

  public void exported(RouteEvent event, long now) {
    if (event instanceof RouteEvent.Announce announce) {
      for (Nlri nlri : announce.routes()) {
        audit.announced(
            new ExportAudit.Source(announce.peer(), nlri.pathId()),
            nlri.prefix(),
            announce.attributes().asPath(),
            now);
      }
    } else if (event instanceof RouteEvent.Withdraw withdraw) {
      for (Nlri nlri : withdraw.routes()) {
        audit.withdrawn(new ExportAudit.Source(withdraw.peer(), nlri.pathId()), nlri.prefix(), now);
      }
    } else if (event instanceof RouteEvent.PeerDown down) {
      audit.sessionsEnded(down.peer()::equals);
    } else if (event instanceof RouteEvent.Connected || event instanceof RouteEvent.Disconnected) {
      audit.sessionsEnded(peer -> true);
    }
  }

  @Override
  public void raised(Violation violation) {
    if (violation.rule() == Violation.Rule.ANNOUNCEMENT
        || ++withdrawalAlerts <= WITHDRAWAL_ALERTS_A_MINUTE) {
      changes.add(new AlertChange(alert(violation), true));
    }
  }

  @Override
  public void cleared(Violation violation) {
    changes.add(new AlertChange(alert(violation), false));
  }

  private Alert alert(Violation violation) {
    String detail = "toward " + receivers() + ", " + violation.detail();
    // A withdrawal has causes that no feed shows, such as a new policy or a lost next hop.
    Anomaly anomaly =
        violation.rule() == Violation.Rule.ANNOUNCEMENT
            ? new Anomaly(AlertKind.EXPORT, Grade.HIGH, localAs, detail)
            : new Anomaly(AlertKind.WITHDRAWAL, Grade.LOW, localAs, detail);
    return new Alert(
        violation.prefix(),
        Peer.global(IpAddress.ipv4(0)),
        localAs,
        0,
        violation.path(),
        anomaly,
        false);
  }

  public String receivers() {
    return "AS"
        + config.to().get(0)
        + (config.to().size() > 1 ? " and " + (config.to().size() - 1) + " more" : "");
  }
}
