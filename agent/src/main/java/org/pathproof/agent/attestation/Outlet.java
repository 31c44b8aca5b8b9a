package org.pathproof.agent.attestation;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.AttestationConfig;
import org.pathproof.agent.runtime.AgentClock;
import org.pathproof.agent.runtime.AlertBoard;
import org.pathproof.attestation.rules.ExportAudit;
import org.pathproof.attestation.rules.Imports;
import org.pathproof.attestation.rules.Violation;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.policy.alert.Alert;
import org.pathproof.policy.alert.AlertKind;
import org.pathproof.policy.alert.Anomaly;
import org.pathproof.policy.alert.Grade;

/** The exports toward one group of ASes, and their audit. */
final class Outlet implements ExportAudit.Listener {
  /** A change of policy can withdraw a whole table, and a sample of that says as much. */
  private static final int WITHDRAWAL_ALERTS_A_MINUTE = 100;

  final AttestationConfig.Export config;
  final ExportAudit audit;
  volatile @Nullable BgpSession session;

  private final long localAs;
  private final AlertBoard board;
  private long minute;
  private int withdrawalAlerts;

  Outlet(
      AttestationConfig.Export config,
      long localAs,
      Imports imports,
      Duration grace,
      AlertBoard board) {
    this.config = config;
    this.localAs = localAs;
    this.board = board;
    audit = new ExportAudit(localAs, imports, grace, this);
  }

  /** Takes one of the router's BMP events, of which the Adj-RIB-Out of our receivers counts. */
  void reported(RouteEvent event, long now) {
    if (config.session() == null && !isOthers(event)) {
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

  void exported(RouteEvent event, long now) {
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
    if (violation.rule() == Violation.Rule.WITHDRAWAL) {
      long now = AgentClock.now() / 60_000;
      withdrawalAlerts = now == minute ? withdrawalAlerts + 1 : 1;
      minute = now;
    }
    if (violation.rule() == Violation.Rule.ANNOUNCEMENT
        || withdrawalAlerts <= WITHDRAWAL_ALERTS_A_MINUTE) {
      board.raise(alert(violation));
    }
  }

  @Override
  public void cleared(Violation violation) {
    board.clear(alert(violation));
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

  String receivers() {
    return "AS"
        + config.to().get(0)
        + (config.to().size() > 1 ? " and " + (config.to().size() - 1) + " more" : "");
  }
}
