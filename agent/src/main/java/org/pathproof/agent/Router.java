package org.pathproof.agent;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.meters.RouterMeters;
import org.pathproof.agent.state.ModelFile;
import org.pathproof.agent.state.StoredVerdicts;
import org.pathproof.agent.state.VerdictFile;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bmp.BmpRouter;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.learning.LearnedState;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.journal.incidents.StandingAlerts;
import org.pathproof.model.AgentClock;
import org.pathproof.model.Trait;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.restart.StartMode;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.steer.Kernel;
import org.pathproof.policy.verdict.VerdictOverride;
import org.pathproof.routers.Drivers;
import org.pathproof.routers.SetupWatch;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.rpki.sources.RpkiView;
import org.pathproof.rtr.RtrCache;

/** One router's policy, wired to that router and to the state folder. */
public final class Router {
  private final StartMode startMode;
  private final RouterLinks links;
  private final RouterOutput output;
  private final ModelWriter modelWriter;
  private final VerdictWriter verdictWriter;
  private final AttestationLinks attestation;
  private final Watchdog watchdog;

  /** What the policy has yet to hear of the RPKI. Views that come meanwhile are merged. */
  private final AtomicReference<@Nullable RpkiView> newRpki = new AtomicReference<>();

  private volatile RouterConfig config;
  private volatile boolean holdsPending;

  /**
   * {@code ranBefore}: an earlier agent may have left verdicts on the router. {@code first} runs
   * before the policy does anything.
   */
  Router(
      Config agent,
      RouterConfig config,
      SharedParts shared,
      boolean ranBefore,
      Consumer<RouterPolicy> first)
      throws IOException {
    this.config = config;
    String name = config.name();
    ModelFile modelFile = new ModelFile(agent.stateDir(), name);
    LearnedState learned = shared.learning().load(modelFile);
    VerdictFile verdictFile = new VerdictFile(agent.stateDir(), name);
    RouterConfig.Rtr rtr = config.rtr();
    StoredVerdicts stored =
        VerdictWriter.read(
            verdictFile, rtr == null ? agent.bmp().retain() : rtr.settings().expire());
    startMode = StartMode.of(ranBefore, stored != null, config.pair() != null);

    links = new RouterLinks(config, stored, shared);
    holdsPending = agent.policy().pending() == Config.OnPending.HOLD;
    watchdog = shared.owner().own(new Watchdog(name, links.loop::turns, this::letGo));
    PolicyLoop loop = links.loop;
    modelWriter = shared.owner().own(new ModelWriter(name, modelFile, loop));
    verdictWriter = shared.owner().own(new VerdictWriter(name, verdictFile, loop, links.cache));
    output = new RouterOutput(config, shared, links, modelWriter);
    attestation = shared.owner().own(new AttestationLinks(config, loop));

    RouterPolicy policy =
        new RouterPolicy(
            PolicySetup.of(agent, config, shared.learning().checks()),
            attestation.settings(agent.rpki().hasInputs()),
            learned,
            links.kernel != null ? links.kernel : Kernel.ELSEWHERE,
            new SplittableRandom(),
            output);
    policy.start(
        startMode,
        stored == null
            ? null
            : stored.prefixes().values().stream()
                .map(saved -> shared.prober() == null ? saved.withoutVerdicts() : saved)
                .toList(),
        AgentClock.now());
    if (startMode != StartMode.FRESH) {
      policy
          .refreshes()
          .resume(
              stored != null && startMode == StartMode.FROM_STORED
                  ? stored.owedAfterCrash()
                  : Refreshes.Owed.NOTHING_KNOWN);
    }
    policy.steering().copiesChecked(SetupWatch.first(config));
    if (links.session != null && config.input() == RouterConfig.Input.BMP) {
      policy.session().down(AgentClock.now());
    }
    first.accept(policy);
    RtrCache feed = links.cache;
    boolean awaitsRpki = agent.rpki().hasInputs() && !config.has(Trait.READS_PATH_FEED);
    if (feed != null && startMode == StartMode.FRESH && !awaitsRpki) {
      feed.load(VrpSet.EMPTY);
    }
    loop.start(policy);
    watchdog.start();
    if (links.session != null) {
      shared
          .owner()
          .own(
              new SetupWatch(
                  this::config,
                  links::sessionIsUp,
                  check -> loop.execute(owned -> owned.steering().copiesChecked(check))))
          .start();
    }

    attestation.start(shared.speaker(), policy.exports());
    shared
        .records()
        .journal()
        .afterLoss(() -> loop.execute(owned -> owned.recordAgain(AgentClock.now())));
    URI primary = config.pair() == null ? null : config.pair().primaryApi();
    if (primary != null && feed != null) {
      shared.owner().own(new PrimaryWatch(name, primary, loop)).start();
    }
  }

  void startStoring() {
    verdictWriter.start();
    modelWriter.start();
  }

  void reconfigure(Config agent, CheckSettings checks) {
    config = agent.router(config.name());
    holdsPending = agent.policy().pending() == Config.OnPending.HOLD;
    PolicySettings settings = PolicySetup.of(agent, config, checks);
    links.loop.submit(policy -> policy.reconfigure(settings, AgentClock.now())).join();
  }

  void setRpki(RpkiView view) {
    links.rpkiChanged(view.data());
    attestation.setRouterKeys(view.data().routerKeys());
    if (newRpki.getAndUpdate(unheard -> unheard == null ? view : unheard.followedBy(view))
        == null) {
      links.loop.execute(
          policy -> {
            RpkiView latest = requireNonNull(newRpki.getAndSet(null));
            policy.setRpki(latest.data(), latest.vrps(), latest.rpvs());
          });
    }
  }

  CompletableFuture<?> setPaused(boolean paused) {
    return links.loop.submit(policy -> policy.setPaused(paused));
  }

  void letGo() {
    links.letGo(holdsPending && !config.has(Trait.READS_PATH_FEED));
  }

  boolean isStuck() {
    return watchdog.isStuck();
  }

  List<VerdictOverride> overrides() {
    return links.loop.call(policy -> policy.verdicts().overrides()).join();
  }

  BmpRouter asBmpRouter() {
    Set<Trait> configured = config.version() == null ? Set.of() : config.traits();

    return new BmpRouter(
        config.name(),
        config.address(),
        config.asn(),
        description ->
            description == null
                ? configured
                : Drivers.recognize(description)
                    .map(RouterDriver.Reported::traits)
                    .orElse(Set.of()),
        config.addPath(),
        links.loop);
  }

  /**
   * A feed that waits for the router's table does not count, since that is not the agent's doing.
   */
  boolean isReady() {
    RtrCache cache = cache();
    return cache == null || cache.status().ready() || startMode == StartMode.AFTER_TABLE;
  }

  /**
   * Whether the router has fetched its feed, and has the session that brings its routes, if that is
   * BGP.
   */
  public boolean isServed() {
    RtrCache cache = cache();

    return cache != null
        && cache.status().clients().stream().anyMatch(client -> client.serial() >= 0)
        && (config.input() == RouterConfig.Input.BMP || links.sessionIsUp());
  }

  /** Runs a query on the policy's thread. It is refused if too many wait. */
  public <T> CompletableFuture<T> call(Function<RouterPolicy, T> task) {
    return links.loop.query(task);
  }

  /** The same for one slice of a walk through the table, which gives way to all other work. */
  public <T> CompletableFuture<T> slice(Function<RouterPolicy, T> task) {
    return links.loop.slice(task);
  }

  public RouterConfig config() {
    return config;
  }

  /** Null if the agent has no BGP session with the router. */
  public @Nullable BgpSession session() {
    return links.session;
  }

  /** Null if the router has no feed. */
  public @Nullable RtrCache cache() {
    return links.cache;
  }

  /** Null if it takes no part. */
  public @Nullable AttestationReport attestation(RouterPolicy policy) {
    return attestation.report(policy);
  }

  public StandingAlerts standingAlerts() {
    return output.standingAlerts;
  }

  public RouterMeters meters() {
    return output.meters;
  }

  /** What is wrong on this host: probes that cannot be sent, and state that is not stored. */
  List<String> localProblems() {
    return Stream.of(
            output.localErrors.describe(AgentClock.now()),
            modelWriter.problem(),
            verdictWriter.problem())
        .filter(Objects::nonNull)
        .toList();
  }

  /** When the router last reported a route or a session; 0 if it never has. */
  public long lastEventAt() {
    return links.loop.lastEventAt();
  }

  /** Route events that wait for the policy. */
  public int queuedEvents() {
    return links.loop.queuedEvents();
  }

  /** Probe results and queries that wait for the policy. */
  public int queuedTasks() {
    return links.loop.queuedTasks();
  }

  public long internalErrors() {
    return links.loop.faults();
  }
}
