package org.pathproof.agent.runtime;

import static java.util.Objects.requireNonNull;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RpkiConfig;
import org.pathproof.agent.rpki.RpkiInputs;
import org.pathproof.agent.rpki.RpkiStatus;
import org.pathproof.agent.rpki.RpkiView;
import org.pathproof.bgp.speaker.BgpSpeaker;
import org.pathproof.bmp.BmpListener;
import org.pathproof.model.IpAddress;
import org.pathproof.prober.Pem;
import org.pathproof.prober.Prober;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrServer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Starts the parts of the agent, and stops them in the reverse order. */
public final class Agent implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Agent.class);
  private static final int MOST_INPUT_THREADS = 4;

  private final Config config;
  private final Instant startedAt = Instant.now();
  private final Deque<AutoCloseable> parts = new ArrayDeque<>();
  private final List<Router> routers = new ArrayList<>();
  private final Map<InetSocketAddress, RtrServer> rtrServers = new HashMap<>();
  private final @Nullable Prober prober;
  private final BmpListener bmp;
  private final RpkiInputs rpki;
  private final @Nullable RtrCache realData;
  private final PauseFile pauseFile;
  private volatile boolean paused;

  /**
   * If a part cannot start, those before it are stopped again.
   *
   * @param ranBefore an earlier agent may have left verdicts on the routers
   */
  public Agent(Config config, boolean ranBefore) throws IOException {
    this.config = config;
    pauseFile = new PauseFile(config.stateDir());
    paused = pauseFile.isSet();
    if (paused) {
      LOG.warn("enforcement is still paused; 'pathproof resume' ends that");
    }
    boolean started = false;
    try {
      prober = config.probe().enabled() ? own(Prober.start(config.probe().settings())) : null;
      // Feeds have their own thread, so that a table pouring in over BMP cannot delay a verdict.
      EventLoopGroup feeds = eventLoops("feed", 1);
      int inputThreads = Math.min(config.routers().size(), MOST_INPUT_THREADS);
      BgpSpeaker speaker = own(new BgpSpeaker(eventLoops("bgp", inputThreads)));
      Learning learning = new Learning(config);
      for (RouterConfig router : config.routers()) {
        routers.add(own(new Router(config, router, prober, feeds.next(), learning, ranBefore)));
      }
      for (Router router : routers) {
        router.start(speaker, paused);
      }
      RpkiConfig.Serve serve = config.rpki().serve();
      realData =
          serve == null
              ? null
              : new RtrCache(
                  "real data", eventLoops("real-data", 1).next(), serve.rtr().settings());
      rpki = own(new RpkiInputs(config.rpki(), () -> eventLoops("upstream", 1), this::rpkiChanged));
      startRtrServers(feeds);
      if (serve != null) {
        own(
            listen(
                feeds,
                serve.rtr(),
                serve.clients().stream()
                    .collect(
                        Collectors.toMap(client -> client, client -> requireNonNull(realData)))));
      }
      bmp =
          own(
              BmpListener.start(
                  eventLoops("bmp", inputThreads),
                  config.bmp().listen(),
                  routers.stream()
                      .filter(router -> router.config().input() == RouterConfig.Input.BMP)
                      .map(Router::asBmpRouter)
                      .toList()));
      started = true;
    } finally {
      if (!started) {
        close();
      }
    }
  }

  private void rpkiChanged(RpkiView view) {
    routers.forEach(router -> router.setRpki(view));
    if (realData != null) {
      realData.setOthers(view.data().aspas(), view.data().routerKeys());
      realData.load(view.data().vrps());
    }
  }

  public RpkiStatus rpki() {
    return rpki.status();
  }

  /** Whether every input file has been loaded, and every feed is served. */
  public boolean isReady() {
    return rpki.status().ready()
        && Stream.concat(routers.stream().map(Router::cache), Stream.of(realData))
            .allMatch(cache -> cache == null || cache.status().ready());
  }

  private void startRtrServers(EventLoopGroup group) throws IOException {
    Map<InetSocketAddress, Map<IpAddress, RtrCache>> caches = new LinkedHashMap<>();
    Map<InetSocketAddress, RouterConfig.Rtr> listeners = new HashMap<>();
    for (Router router : routers) {
      RouterConfig.Rtr rtr = router.config().rtr();
      if (rtr != null) {
        listeners.put(rtr.listen(), rtr);
        caches
            .computeIfAbsent(rtr.listen(), key -> new HashMap<>())
            .put(router.config().address(), requireNonNull(router.cache()));
      }
    }
    for (var entry : caches.entrySet()) {
      rtrServers.put(
          entry.getKey(),
          own(listen(group, requireNonNull(listeners.get(entry.getKey())), entry.getValue())));
    }
  }

  private static RtrServer listen(
      EventLoopGroup group, RouterConfig.Rtr rtr, Map<IpAddress, RtrCache> caches)
      throws IOException {
    RouterConfig.Tls tls = rtr.tls();
    return tls == null
        ? RtrServer.start(group, rtr.listen(), caches)
        : RtrServer.start(
            group,
            rtr.listen(),
            caches,
            SslContextBuilder.forServer(Pem.privateKey(tls.key()), Pem.certificates(tls.cert()))
                .sslProvider(SslProvider.JDK)
                .build());
  }

  /** Threads that end with the agent. */
  public EventLoopGroup eventLoops(String name, int threads) {
    EventLoopGroup group =
        new MultiThreadIoEventLoopGroup(
            threads, new DefaultThreadFactory(name, true), EpollIoHandler.newFactory());
    own(() -> group.shutdownGracefully(0, 2, TimeUnit.SECONDS).syncUninterruptibly());
    return group;
  }

  /** Has a part closed with the agent. */
  public <T extends AutoCloseable> T own(T part) {
    parts.push(part);
    return part;
  }

  /** Stops or restarts all enforcement. Returns a warning if that will not outlast a restart. */
  public synchronized @Nullable String setPaused(boolean pause) {
    paused = pause;
    routers.forEach(router -> router.setPaused(pause));
    LOG.warn(pause ? "enforcement is paused" : "enforcement is resumed");
    try {
      pauseFile.set(pause);
      return null;
    } catch (IOException e) {
      return "a restart would undo this, because the state folder cannot be written: "
          + e.getMessage();
    }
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

  public Collection<RtrServer> rtrServers() {
    return Collections.unmodifiableCollection(rtrServers.values());
  }

  /** Null while probing is off. */
  public @Nullable Prober prober() {
    return prober;
  }

  @Override
  public void close() {
    while (!parts.isEmpty()) {
      try {
        parts.pop().close();
      } catch (Exception e) {
        LOG.warn("while stopping: {}", e.toString());
      }
    }
  }
}
