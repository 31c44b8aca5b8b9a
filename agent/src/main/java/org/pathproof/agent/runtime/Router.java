package org.pathproof.agent.runtime;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.attestation.AttestationReport;
import org.pathproof.agent.attestation.Attester;
import org.pathproof.agent.config.AttestationConfig;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.agent.metrics.RouterMeters;
import org.pathproof.agent.rpki.RpkiView;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.bgp.speaker.SessionListener;
import org.pathproof.bmp.BmpRouter;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.State;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.PolicyOutput;
import org.pathproof.policy.PolicySettings;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.Witness;
import org.pathproof.policy.alert.Alert;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.history.Snapshot;
import org.pathproof.policy.learning.Knowledge;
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
  private final Records records;
  private final AlertBoard board;
  private final VerdictLog verdictLog;
  private final LocalErrors localErrors = new LocalErrors();
  private final RouterMeters meters = new RouterMeters();
  private final PolicyLoop loop;
  private final KnowledgeKeeper keeper;
  private final @Nullable Attester attester;
  private final Parts attestation = new Parts();
  private final boolean awaitsRpki;
  private final @Nullable Refresher refresher;
  private volatile @Nullable BgpSession session;

  /** {@code ranBefore}: an earlier agent may have left verdicts on the router. */
  Router(
      Config agent,
      RouterConfig config,
      @Nullable Prober prober,
      EventLoop eventLoop,
      Learning learning,
      Records records,
      boolean ranBefore)
      throws IOException {
    KnowledgeFile knowledgeFile = new KnowledgeFile(agent.stateDir(), config.name());
    Knowledge knowledge = learning.load(knowledgeFile);
    this.config = config;
    this.prober = prober;
    this.records = records;
    board = new AlertBoard(config.name(), records.incidents());
    awaitsRpki = agent.rpki().hasInputs() && config.kind() != RouterConfig.Kind.BIRD;
    RouterConfig.Rtr rtr = config.rtr();
    cache = rtr == null ? null : new RtrCache(config.name(), eventLoop, rtr.settings());
    verdictLog = new VerdictLog(config.name(), eventLoop);
    RouterConfig.Refresh refresh = config.refresh();
    refresher =
        refresh == null || cache == null
            ? null
            : new Refresher(
                config.name(), refresh, new FeedSync(this, cache, ranBefore, this::refresh));
    PolicySettings settings = PolicySetup.of(agent, config, learning.checks());
    RouterPolicy policy =
        new RouterPolicy(settings, knowledge, new SplittableRandom(), new Output());
    loop = new PolicyLoop(config.name(), policy);
    attester =
        config.attestation().equals(AttestationConfig.OFF)
            ? null
            : new Attester(config, agent.rpki().hasInputs(), policy, board, loop::submit);
    policy.setWitness(Objects.requireNonNullElse(attester, Witness.NONE));
    keeper = new KnowledgeKeeper(config.name(), knowledgeFile, loop);
    records.journal().afterLoss(() -> loop.execute(owned -> owned.recordAgain(AgentClock.now())));
  }

  void start(BgpSpeaker speaker, boolean paused) throws IOException {
    RouterConfig.Bgp bgp = config.bgp();
    if (bgp != null) {
      session =
          speaker.add(
              bgp.session(config.name(), config.asn(), config.asn()),
              config.input() == RouterConfig.Input.BGP
                  ? new BgpInput(config, loop)
                  : SessionListener.ignoring());
    }
    if (cache != null && !awaitsRpki) {
      cache.load(VrpSet.EMPTY);
    }
    loop.start(policy -> policy.setPaused(paused));
    if (attester != null) {
      attester.start(speaker, attestation::own);
    }
    if (refresher != null) {
      refresher.start();
    }
  }

  void setRpki(RpkiView view) {
    // FRR has no use for router keys, so they could only put its sync at risk.
    if (cache != null && config.kind() != RouterConfig.Kind.BIRD) {
      cache.setOthers(
          view.data().aspas(),
          config.kind() == RouterConfig.Kind.FRR ? Set.of() : view.data().routerKeys());
    }
    loop.execute(policy -> policy.setRpki(view.data(), view.vrps(), view.rpvs()));
  }

  void setPaused(boolean paused) {
    loop.execute(policy -> policy.setPaused(paused));
  }

  private void refresh(Collection<IpAddress> neighbors) {
    if (refresher != null) {
      refresher.request(neighbors);
    }
  }

  /** Null if the agent has no BGP session with the router. */
  public @Nullable BgpSession session() {
    return session;
  }

  /** Null if the router has no refresh command. */
  public @Nullable Refresher refresher() {
    return refresher;
  }

  BmpRouter asBmpRouter() {
    RouterVersion version = config.version();
    String frrVersion =
        config.kind() == RouterConfig.Kind.FRR && version != null ? version.text() : null;
    Set<IpAddress> own = config.agentAddresses();
    return new BmpRouter(
        config.name(),
        config.address(),
        config.asn(),
        frrVersion,
        config.addPath(),
        own.isEmpty() ? loop : new WithoutOwnSession(own, loop));
  }

  public RouterConfig config() {
    return config;
  }

  /** Null if it takes no part. Call it on the policy's thread. */
  public @Nullable AttestationReport attestation() {
    return attester == null ? null : attester.report();
  }

  public AlertBoard board() {
    return board;
  }

  /** Null if the router has no feed. */
  public @Nullable RtrCache cache() {
    return cache;
  }

  /** Runs a task on the policy's thread. */
  public <T> CompletableFuture<T> call(Function<RouterPolicy, T> task) {
    return loop.call(task);
  }

  /** The same for one slice of a walk through the table, which gives way to all other work. */
  public <T> CompletableFuture<T> slice(Function<RouterPolicy, T> task) {
    return loop.slice(task);
  }

  /** When the router last reported a route or a session; 0 if it never has. */
  public long lastEventAt() {
    return loop.lastEventAt();
  }

  /** Why a probe could not be sent lately; null if all could. */
  public @Nullable String localError() {
    return localErrors.describe(AgentClock.now());
  }

  /** Why what has been learned is not being stored; null if it is. */
  public @Nullable String storageProblem() {
    return keeper.problem();
  }

  public RouterMeters meters() {
    return meters;
  }

  /** Route events that wait for the policy. */
  public int queuedEvents() {
    return loop.queuedEvents();
  }

  /** Probe results and queries that wait for the policy. */
  public int queuedTasks() {
    return loop.queuedTasks();
  }

  public long internalErrors() {
    return loop.faults();
  }

  @Override
  public void close() {
    if (refresher != null) {
      refresher.close();
    }
    attestation.close();
    keeper.close();
    loop.close();
  }

  private final class Output implements PolicyOutput {
    @Override
    public void probe(ProbeTarget target) {
      Consumer<ProbeResult> done =
          result -> {
            meters.probed(result);
            loop.execute(policy -> policy.probeEnded(target, result, AgentClock.now()));
          };
      if (prober == null) {
        done.accept(PROBING_OFF);
      } else {
        prober.probe(
            target, done.andThen(result -> localErrors.observe(target, result, AgentClock.now())));
      }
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
        var unused =
            meters
                .delivering(() -> cache.update(update.delta()))
                .thenRun(() -> refresh(update.affected()));
      }
    }

    @Override
    public void steer(Prefix prefix, @Nullable PathAttributes route, String reason) {
      if (route == null) {
        requireNonNull(session).withdraw(prefix);
      } else {
        requireNonNull(session).announce(prefix, route);
      }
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
      records.incidents().raised(config.name(), alert);
    }

    @Override
    public void alertCleared(Alert alert) {
      records.incidents().cleared(config.name(), alert);
    }

    @Override
    public boolean record(Snapshot snapshot) {
      return records.journal().record(config, snapshot);
    }

    @Override
    public void knowledgeChanged() {
      keeper.storeSoon();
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
