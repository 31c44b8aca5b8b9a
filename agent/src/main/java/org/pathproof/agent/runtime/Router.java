package org.pathproof.agent.runtime;

import io.netty.channel.EventLoop;
import java.io.IOException;
import java.net.URI;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.attestation.AttestationReport;
import org.pathproof.agent.attestation.Attester;
import org.pathproof.agent.config.AttestationConfig;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.agent.metrics.RouterMeters;
import org.pathproof.agent.rpki.RpkiView;
import org.pathproof.agent.state.Checkpoint;
import org.pathproof.agent.state.StoredVerdicts;
import org.pathproof.agent.state.VerdictFile;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.bgp.speaker.SessionListener;
import org.pathproof.bmp.BmpRouter;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.PolicySettings;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.Witness;
import org.pathproof.policy.anomaly.CheckSettings;
import org.pathproof.policy.learning.Knowledge;
import org.pathproof.policy.verdict.Pin;
import org.pathproof.prober.Prober;
import org.pathproof.rtr.RtrCache;

/** One router's policy, and the channels through which its decisions leave. */
public final class Router implements AutoCloseable {

  private final @Nullable RtrCache cache;

  private final AlertBoard board;
  private final RouterOutput output;

  private final RouterMeters meters = new RouterMeters();
  private final PolicyLoop loop;
  private final KnowledgeKeeper keeper;
  private final @Nullable Attester attester;
  private final Parts attestation = new Parts();
  private final boolean awaitsRpki;
  private final @Nullable FeedSync feedSync;
  private final @Nullable Refresher refresher;
  private final VerdictKeeper verdictKeeper;
  private final @Nullable PrimaryWatch primaryWatch;
  private final boolean resumes;
  private final boolean waitsForTable;
  private volatile RouterConfig config;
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

    board = new AlertBoard(config.name(), records.incidents());
    awaitsRpki = agent.rpki().hasInputs() && config.kind() != RouterConfig.Kind.BIRD;
    RouterConfig.Rtr rtr = config.rtr();
    VerdictFile verdictFile = new VerdictFile(agent.stateDir(), config.name());
    StoredVerdicts stored =
        VerdictKeeper.recall(
            verdictFile, rtr == null ? agent.bmp().retain() : rtr.settings().expire());
    resumes = ranBefore || stored != null || config.pair() != null;
    waitsForTable = resumes && (stored == null || config.pair() != null);
    cache =
        rtr == null
            ? null
            : new RtrCache(
                config.name(),
                eventLoop,
                rtr.settings(),
                stored == null ? null : stored.checkpoint().position());
    URI primary = config.pair() == null ? null : config.pair().primaryApi();
    primaryWatch =
        primary == null || cache == null ? null : new PrimaryWatch(config.name(), primary, cache);
    output = new RouterOutput(this, prober, records, eventLoop);
    RouterConfig.Refresh refresh = config.refresh();
    // One of a pair does not know what the other has told the router.
    feedSync =
        refresh == null || cache == null
            ? null
            : new FeedSync(
                this, cache, resumes, config.pair() == null ? stored : null, this::refresh);
    refresher =
        refresh == null || feedSync == null
            ? null
            : new Refresher(config.name(), refresh, feedSync);
    PolicySettings settings = PolicySetup.of(agent, config, learning.checks());
    RouterPolicy policy = new RouterPolicy(settings, knowledge, new SplittableRandom(), output);
    loop = new PolicyLoop(config.name(), policy);
    attester =
        config.attestation().equals(AttestationConfig.OFF)
            ? null
            : new Attester(config, agent.rpki().hasInputs(), policy, board, loop::submit);
    policy.setWitness(Objects.requireNonNullElse(attester, Witness.NONE));
    if (resumes) {
      // While one of a pair was away, the other may have told the router newer things.
      policy.resume(
          stored == null
              ? null
              : stored.memos().values().stream()
                  .map(memo -> prober == null ? memo.withoutConclusions() : memo)
                  .toList(),
          config.pair() == null,
          AgentClock.now());
    }
    verdictKeeper = new VerdictKeeper(config.name(), verdictFile, loop, this::checkpoint);
    keeper = new KnowledgeKeeper(config.name(), knowledgeFile, loop);
    records.journal().afterLoss(() -> loop.execute(owned -> owned.recordAgain(AgentClock.now())));
  }

  void start(BgpSpeaker speaker, boolean paused, List<Pin> overrides) throws IOException {
    RouterConfig.Bgp bgp = config.bgp();
    if (bgp != null) {
      session =
          speaker.add(
              bgp.session(config.name(), config.asn(), config.asn()),
              config.input() == RouterConfig.Input.BGP
                  ? new BgpInput(config, loop)
                  : SessionListener.ignoring());
    }
    if (cache != null && !awaitsRpki && !resumes) {
      cache.load(VrpSet.EMPTY);
    }
    if (cache != null && feedSync != null) {
      cache.setListener(feedSync);
    } else if (cache != null && config.kind() == RouterConfig.Kind.FRR) {
      cache.setListener(
          resumed -> {
            if (!resumed) {
              loop.execute(RouterPolicy::repeatObjections);
            }
          });
    }
    loop.start(
        policy -> {
          policy.setPaused(paused);
          overrides.forEach(policy.verdicts()::restorePin);
        });
    if (primaryWatch != null) {
      primaryWatch.start();
    }
    if (attester != null) {
      attester.start(speaker, attestation::own);
    }
    if (refresher != null) {
      refresher.start();
    }
  }

  private Checkpoint checkpoint() {
    return feedSync != null && refresher != null
        ? feedSync.checkpoint(refresher.owed())
        : new Checkpoint(cache == null ? null : cache.position(), Checkpoint.UNKNOWN, List.of());
  }

  void startStoring() {
    verdictKeeper.start();
  }

  void reconfigure(Config agent, CheckSettings checks) {
    config = agent.router(config.name());
    PolicySettings settings = PolicySetup.of(agent, config, checks);
    loop.call(
            policy -> {
              policy.reconfigure(settings, AgentClock.now());
              return true;
            })
        .join();
  }

  /**
   * A feed that waits for the router's table does not count, since that is not the agent's doing.
   */
  boolean isReady() {
    return cache == null || cache.status().ready() || waitsForTable;
  }

  void setRpki(RpkiView view) {
    // FRR has no use for router keys, so they could only put its sync at risk.
    if (cache != null && config.kind() != RouterConfig.Kind.BIRD) {
      cache.setOthers(
          view.data().aspas(),
          config.kind() == RouterConfig.Kind.FRR ? Set.of() : view.data().routerKeys());
    }
    if (feedSync != null) {
      feedSync.vrpsChanged(view.data().vrps().digest());
    }
    loop.execute(policy -> policy.setRpki(view.data(), view.vrps(), view.rpvs()));
  }

  void setPaused(boolean paused) {
    loop.execute(policy -> policy.setPaused(paused));
  }

  void probeEnded(ProbeTarget target, ProbeResult result) {
    loop.execute(policy -> policy.probeEnded(target, result, AgentClock.now()));
  }

  void storeKnowledgeSoon() {
    keeper.storeSoon();
  }

  void refresh(Collection<IpAddress> neighbors) {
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

  /**
   * Whether the router has fetched its feed, and has the session that brings its routes, if that is
   * BGP.
   */
  public boolean isServed() {
    BgpSession bgp = session;
    return cache != null
        && cache.status().clients().stream().anyMatch(client -> client.serial() >= 0)
        && (config.input() == RouterConfig.Input.BMP
            || (bgp != null && bgp.status().state().equals("established")));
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
    return output.localError();
  }

  /** Why what has been learned or decided is not being stored. */
  public List<String> storageProblems() {
    return Stream.of(keeper.problem(), verdictKeeper.problem()).filter(Objects::nonNull).toList();
  }

  /** Why this backup is in charge; null if it is not, or cannot know. */
  public @Nullable String takenOver() {
    return primaryWatch == null ? null : primaryWatch.takenOver();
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
    if (primaryWatch != null) {
      primaryWatch.close();
    }
    attestation.close();
    verdictKeeper.close();
    keeper.close();
    loop.close();
  }
}
