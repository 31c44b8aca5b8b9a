package org.pathproof.agent.runtime;

import io.netty.channel.EventLoop;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.bmp.BmpRouter;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.State;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.PolicyOutput;
import org.pathproof.policy.PolicySettings;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.prober.Prober;
import org.pathproof.rtr.RtrCache;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One router's policy, and the channels through which its decisions leave. */
public final class Router implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Router.class);
  private static final ProbeResult PROBING_OFF =
      ProbeResult.localError("probing is off (probe.enabled)");

  private final RouterConfig config;
  private final @Nullable Prober prober;
  private final @Nullable RtrCache cache;
  private final VerdictLog verdictLog;
  private final LocalErrors localErrors = new LocalErrors();
  private final PolicyLoop loop;

  Router(Config agent, RouterConfig config, @Nullable Prober prober, EventLoop eventLoop) {
    this.config = config;
    this.prober = prober;
    RouterConfig.Rtr rtr = config.rtr();
    cache = rtr == null ? null : new RtrCache(config.name(), eventLoop, rtr.settings());
    verdictLog = new VerdictLog(config.name(), eventLoop);
    PolicySettings settings =
        new PolicySettings(
            config.asn(),
            agent.policy().pending() == Config.OnPending.HOLD,
            config.kind() == RouterConfig.Kind.FRR,
            agent.bmp().retain(),
            agent.bmp().resyncQuiet(),
            agent.policy().verdicts(),
            agent.targets(),
            config.neighbors());
    loop =
        new PolicyLoop(
            config.name(),
            new RouterPolicy(settings, VrpSet.EMPTY, new SplittableRandom(), new Output()));
  }

  void start() {
    if (cache != null) {
      cache.load(VrpSet.EMPTY);
    }
    loop.start();
  }

  BmpRouter asBmpRouter() {
    RouterVersion version = config.version();
    String frrVersion =
        config.kind() == RouterConfig.Kind.FRR && version != null ? version.text() : null;
    return new BmpRouter(
        config.name(), config.address(), config.asn(), frrVersion, config.addPath(), loop);
  }

  public RouterConfig config() {
    return config;
  }

  /** Null if the router has no feed. */
  public @Nullable RtrCache cache() {
    return cache;
  }

  /** Runs a task on the policy's thread. */
  public <T> CompletableFuture<T> call(Function<RouterPolicy, T> task) {
    return loop.call(task);
  }

  /** Why a probe could not be sent lately; null if all could. */
  public @Nullable String localError() {
    return localErrors.describe(AgentClock.now());
  }

  public long internalErrors() {
    return loop.faults();
  }

  @Override
  public void close() {
    loop.close();
  }

  private final class Output implements PolicyOutput {
    @Override
    public void probe(ProbeTarget target) {
      Consumer<ProbeResult> done =
          result -> loop.execute(policy -> policy.probeEnded(target, result, AgentClock.now()));
      if (prober == null) {
        done.accept(PROBING_OFF);
      } else {
        prober.probe(
            target, done.andThen(result -> localErrors.observe(target, result, AgentClock.now())));
      }
    }

    @Override
    public void publish(VrpDelta delta) {
      if (cache != null) {
        var unused = cache.update(delta);
      }
    }

    @Override
    public void verdictChanged(PathReport path, State before) {
      verdictLog.changed(path, before);
    }

    @Override
    public void guardChanged(@Nullable String alarm) {
      if (alarm != null) {
        LOG.error("{}: ALARM: {}", config.name(), alarm);
      } else {
        LOG.info("{}: the mass-failure alarm has cleared", config.name());
      }
    }
  }
}
