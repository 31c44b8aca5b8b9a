package org.pathproof.agent;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.meters.RouterMeters;
import org.pathproof.config.RouterConfig;
import org.pathproof.journal.incidents.StandingAlerts;
import org.pathproof.model.AgentClock;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.State;
import org.pathproof.policy.PolicyOutput;
import org.pathproof.policy.alerts.AlertChange;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.history.Snapshot;
import org.pathproof.policy.readback.Link;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.prober.LocalErrors;
import org.pathproof.prober.Prober;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out what one router's policy decides. It runs on the policy's thread, and never waits.
 */
final class RouterOutput implements PolicyOutput {
  private static final Logger LOG = LoggerFactory.getLogger(RouterOutput.class);
  private static final ProbeResult PROBING_OFF =
      ProbeResult.localError("probing is off (probe.enabled)");

  final RouterMeters meters = new RouterMeters();
  final LocalErrors localErrors = new LocalErrors();
  final StandingAlerts standingAlerts;

  private final RouterConfig router;
  private final SharedParts shared;
  private final RouterLinks links;
  private final ModelWriter modelWriter;
  private final VerdictLog verdictLog;

  RouterOutput(
      RouterConfig router, SharedParts shared, RouterLinks links, ModelWriter modelWriter) {
    this.router = router;
    this.shared = shared;
    this.links = links;
    this.modelWriter = modelWriter;
    standingAlerts = new StandingAlerts(router.name(), shared.records().incidents());
    verdictLog = new VerdictLog(router.name(), shared.feedLoop());
  }

  @Override
  public Runnable probe(ProbeTarget target) {
    Prober prober = shared.prober();
    if (prober == null) {
      meters.probed(PROBING_OFF);
      probeEnded(target, PROBING_OFF);
      return () -> {};
    }
    return prober.probe(
        target,
        result -> {
          if (!result.equals(Prober.CANCELLED)) {
            meters.probed(result);
            localErrors.observe(target, result, AgentClock.now());
          }
          probeEnded(target, result);
        });
  }

  private void probeEnded(ProbeTarget target, ProbeResult result) {
    links.loop.execute(policy -> policy.probeEnded(target, result, AgentClock.now()));
  }

  @Override
  public void publish(FeedUpdate update) {
    if (links.cache != null) {
      var unused = meters.delivering(() -> links.publish(update));
    }
  }

  @Override
  public Link link() {
    return links.link();
  }

  @Override
  public void announce(Prefix prefix, @Nullable PathAttributes route) {
    links.announce(prefix, route);
  }

  @Override
  public void refresh(List<IpAddress> neighbors) {
    links.refresh(neighbors);
  }

  @Override
  public void moved(Prefix prefix, @Nullable Route path, String reason) {
    verdictLog.steered(prefix, path == null ? null : path.attributes(), reason);
  }

  @Override
  public void verdictChanged(PathReport path, State before) {
    meters.verdictChanged(path.verdict().state());
    verdictLog.changed(path, before);
  }

  @Override
  public void firstVerdict(long afterMillis) {
    meters.firstVerdict(afterMillis);
  }

  @Override
  public void alertChanged(AlertChange change) {
    if (change.raised()) {
      shared.records().incidents().raised(router.name(), change.alert());
    } else {
      shared.records().incidents().cleared(router.name(), change.alert());
    }
  }

  @Override
  public void exportAlertChanged(AlertChange change) {
    if (change.raised()) {
      standingAlerts.raise(change.alert());
    } else {
      standingAlerts.clear(change.alert());
    }
  }

  @Override
  public boolean record(Snapshot snapshot) {
    return shared.records().journal().record(router, snapshot);
  }

  @Override
  public void modelChanged() {
    modelWriter.storeSoon();
  }

  @Override
  public void guardChanged(@Nullable String alarm) {
    if (alarm != null) {
      LOG.error("{}: ALARM: {}", router.name(), alarm);
    } else {
      LOG.info("{}: the mass-failure alarm has cleared", router.name());
    }
  }
}
