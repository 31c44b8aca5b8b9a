package org.pathproof.agent.runtime;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.metrics.RouterMeters;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.State;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.PolicyOutput;
import org.pathproof.policy.alert.Alert;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.history.Snapshot;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.prober.Prober;
import org.pathproof.rtr.RtrCache;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries out what one router's policy decides. It runs on the policy's thread, and never waits.
 */
final class RouterOutput implements PolicyOutput {
  private static final Logger LOG = LoggerFactory.getLogger(Router.class);
  private static final long SLOW_CLIENT_MILLIS = 1_000;
  private static final ProbeResult PROBING_OFF =
      ProbeResult.localError("probing is off (probe.enabled)");

  private final Router router;
  private final String name;
  private final @Nullable Prober prober;
  private final @Nullable RtrCache cache;
  private final Records records;
  private final RouterMeters meters;
  private final VerdictLog verdictLog;
  private final LocalErrors localErrors = new LocalErrors();

  RouterOutput(Router router, @Nullable Prober prober, Records records, EventLoop timer) {
    this.router = router;
    this.prober = prober;
    this.records = records;
    name = router.config().name();
    cache = router.cache();
    meters = router.meters();
    verdictLog = new VerdictLog(name, timer);
  }

  @Nullable String localError() {
    return localErrors.describe(AgentClock.now());
  }

  @Override
  public Runnable probe(ProbeTarget target) {
    if (prober == null) {
      meters.probed(PROBING_OFF);
      router.probeEnded(target, PROBING_OFF);
      return () -> {};
    }
    return prober.probe(
        target,
        result -> {
          if (!result.equals(Prober.CANCELLED)) {
            meters.probed(result);
            localErrors.observe(target, result, AgentClock.now());
          }
          router.probeEnded(target, result);
        });
  }

  @Override
  public void publish(FeedUpdate update) {
    if (cache != null) {
      VrpSet replacement = update.replacement();
      if (replacement != null) {
        cache.load(replacement);
      }
      // After a replacement the delta changes nothing, but still tells when the router has it
      // all.
      CompletableFuture<Void> delivered = meters.delivering(() -> cache.update(update.delta()));
      var unused = delivered.thenRun(() -> router.refresh(update.affected()));
      if (router.refresher() != null && cache.status().clients().size() > 1) {
        // One of them is the router, which must not wait for another that has stopped reading.
        CompletableFuture.delayedExecutor(SLOW_CLIENT_MILLIS, TimeUnit.MILLISECONDS)
            .execute(
                () -> {
                  if (!delivered.isDone()) {
                    router.refresh(update.affected());
                  }
                });
      }
    }
  }

  @Override
  public void steer(Prefix prefix, @Nullable PathAttributes route, String reason) {
    if (route == null) {
      requireNonNull(router.session()).withdraw(prefix);
    } else {
      requireNonNull(router.session()).announce(prefix, route);
    }
    Refresher refresher = router.refresher();
    if (refresher != null) {
      refresher.steeringChanged();
    }
    verdictLog.steered(prefix, route, reason);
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
  public void alertRaised(Alert alert) {
    records.incidents().raised(name, alert);
  }

  @Override
  public void alertCleared(Alert alert) {
    records.incidents().cleared(name, alert);
  }

  @Override
  public boolean record(Snapshot snapshot) {
    return records.journal().record(router.config(), snapshot);
  }

  @Override
  public void knowledgeChanged() {
    router.storeKnowledgeSoon();
  }

  @Override
  public void guardChanged(@Nullable String alarm) {
    if (alarm != null) {
      LOG.error("{}: ALARM: {}", name, alarm);
    } else {
      LOG.info("{}: the mass-failure alarm has cleared", name);
    }
  }
}
