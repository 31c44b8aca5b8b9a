package org.pathproof.agent;

import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.state.OverrideFile;
import org.pathproof.agent.state.PauseFile;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.bmp.BmpListener;
import org.pathproof.checks.CheckSettings;
import org.pathproof.config.Config;
import org.pathproof.config.Revision;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.WholeFile;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.verdict.VerdictOverride;
import org.pathproof.prober.Prober;
import org.pathproof.routers.RouterProblems;
import org.pathproof.rpki.sources.RpkiStatus;
import org.pathproof.rtr.RtrCache;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the parts of the agent, and stops them in the reverse order. */
public final class Agent implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Agent.class);
  private static final int MOST_INPUT_THREADS = 4;
  private static final long PAUSE_PATIENCE_MILLIS = 2_000;

  private final Instant startedAt = Instant.now();
  private final Parts parts = new Parts();
  private final List<Router> routers = new ArrayList<>();
  private final @Nullable Prober prober;
  private final BmpListener bmp;
  private final Feeds feeds;
  private final Records records;
  private final @Nullable TracebackService traceback;
  private final PauseFile pauseFile;
  private final OverrideFile overrideFile;
  private volatile Config config;
  private volatile Instant configuredAt = startedAt;
  private volatile @Nullable String reloadProblem;
  private volatile boolean paused;

  /**
   * If a part cannot start, those before it are stopped again.
   *
   * @param ranBefore an earlier agent may have left verdicts on the routers
   */
  public Agent(Config config, boolean ranBefore) throws IOException {
    this.config = config;
    pauseFile = new PauseFile(config.stateDir());
    overrideFile = new OverrideFile(config.stateDir());
    Map<String, List<VerdictOverride>> overrides = overrideFile.read();
    boolean pausedAtStart = pauseFile.isSet();
    paused = pausedAtStart;
    if (paused) {
      LOG.warn("enforcement is still paused; 'pathproof resume' ends that");
    }
    boolean started = false;
    try {
      prober = config.probe().enabled() ? own(Prober.start(config.probe().settings())) : null;

      EventLoopGroup feedLoop = eventLoops("feed", 1);
      int inputThreads = Math.min(config.routers().size(), MOST_INPUT_THREADS);
      BgpSpeaker speaker = own(new BgpSpeaker(eventLoops("bgp", inputThreads)));
      records = Records.of(config, parts);
      SharedParts shared =
          new SharedParts(prober, speaker, feedLoop.next(), new Learning(config), records, parts);
      for (RouterConfig router : config.routers()) {
        routers.add(
            new Router(
                config,
                router,
                shared,
                ranBefore,
                policy -> {
                  policy.setPaused(pausedAtStart);
                  overrides
                      .getOrDefault(router.name(), List.of())
                      .forEach(policy.verdicts()::restoreOverride);
                }));
      }
      feeds = new Feeds(config, routers, feedLoop, parts);
      bmp =
          own(
              BmpListener.start(
                  eventLoops("bmp", inputThreads),
                  config.bmp().listen(),
                  routers.stream()
                      .filter(router -> router.config().input() == RouterConfig.Input.BMP)
                      .map(Router::asBmpRouter)
                      .toList()));
      // Last, so that a second agent on the same ports never touches the journal or the verdicts.
      records.incidents().start();
      routers.forEach(Router::startStoring);
      traceback = TracebackService.start(this, config.traceback());
      started = true;
    } finally {
      if (!started) {
        close();
      }
    }
  }

  public RpkiStatus rpki() {
    return feeds.rpki();
  }

  /** Takes a configuration that differs only in what {@link Revision} calls changeable. */
  public void reconfigure(Config changed) throws IOException {
    CheckSettings checks = Learning.checks(changed);
    for (Router router : routers) {
      router.reconfigure(changed, checks);
    }
    if (prober != null) {
      prober.retime(changed.probe().settings());
    }
    config = changed;
    configuredAt = Instant.now();
    reloadProblem = null;
  }

  public Instant configuredAt() {
    return configuredAt;
  }

  public void setReloadProblem(String problem) {
    reloadProblem = problem;
  }

  /** Null unless the last reload failed. */
  public @Nullable String reloadProblem() {
    return reloadProblem;
  }

  /** Whether every input file has been loaded. */
  public boolean isReady() {
    return feeds.isReady();
  }

  /** Threads that end with the agent. */
  public EventLoopGroup eventLoops(String name, int threads) {
    return parts.eventLoops(name, threads);
  }

  /** Has a part closed with the agent. */
  public <T extends AutoCloseable> T own(T part) {
    return parts.own(part);
  }

  /**
   * Stops or restarts all enforcement, whatever is stuck. Blocks. Returns a warning if that will
   * not outlast a restart.
   */
  public synchronized @Nullable String setPaused(boolean pause) {
    paused = pause;
    routers.stream()
        .map(
            router ->
                router
                    .setPaused(pause)
                    .orTimeout(PAUSE_PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                    .handle(
                        (done, late) -> {
                          if (late != null && pause) {
                            router.letGo();
                          }
                          return true;
                        }))
        .toList()
        .forEach(CompletableFuture::join);
    LOG.warn(pause ? "enforcement is paused" : "enforcement is resumed");
    try {
      pauseFile.set(pause);
      return null;
    } catch (IOException e) {
      return notStored(e);
    }
  }

  /** Whether some router's policy has stopped deciding. */
  public boolean isStuck() {
    return routers.stream().anyMatch(Router::isStuck);
  }

  /** Blocks. Returns a warning if the overrides will not outlast a restart. */
  public @Nullable String storeOverrides() {
    synchronized (overrideFile) {
      Map<String, List<VerdictOverride>> overrides = new LinkedHashMap<>();
      routers.forEach(router -> overrides.put(router.config().name(), router.overrides()));
      try {
        overrideFile.write(overrides);
        return null;
      } catch (IOException e) {
        return notStored(e);
      }
    }
  }

  private static String notStored(IOException e) {
    return "a restart would undo this, because the state folder cannot be written: "
        + WholeFile.reason(e);
  }

  public boolean isPaused() {
    return paused;
  }

  public Config config() {
    return config;
  }

  public Instant startedAt() {
    return startedAt;
  }

  public List<Router> routers() {
    return Collections.unmodifiableList(routers);
  }

  public BmpListener bmp() {
    return bmp;
  }

  /** What is wrong with a router, each with its remedy. */
  public List<String> problems(Router router, Reports.Summary summary) {
    RtrCache cache = router.cache();
    BgpSession session = router.session();
    return RouterProblems.of(
        config,
        router.config(),
        summary,
        new RouterProblems.Seen(
            bmp.lastRefused(),
            cache == null ? null : cache.status(),
            feeds.lastRefused(),
            session == null ? null : session.status(),
            router.localProblems(),
            router.internalErrors()));
  }

  public Records records() {
    return records;
  }

  /** Null while traceback is off. */
  public @Nullable TracebackService traceback() {
    return traceback;
  }

  /** Null while probing is off. */
  public @Nullable Prober prober() {
    return prober;
  }

  @Override
  public void close() {
    parts.close();
  }
}
