package org.pathproof.rpki.sources;

import io.netty.channel.EventLoopGroup;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslProvider;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.net.Pem;
import org.pathproof.rpki.rp.RelyingParty;
import org.pathproof.rpki.vrp.Slurm;
import org.pathproof.rpki.vrp.VrpExport;
import org.pathproof.rpki.vrp.WatchedFile;
import org.pathproof.rpki.vrp.WatchedUrl;
import org.pathproof.rtr.RtrUpstream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The threads that keep the RPKI view current. Each source has its own, so a slow one delays no
 * other.
 */
public final class RpkiInputs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RpkiInputs.class);
  private static final int RTR_PORT = 323;
  private static final int RTR_TLS_PORT = 324;
  private static final Duration FILE_POLL = Duration.ofMillis(500);
  private static final Duration MERGE_POLL = Duration.ofMillis(100);
  private static final Duration RETRY = Duration.ofSeconds(30);

  private final RpkiSettings config;
  private final List<RtrUpstream> upstreams = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();
  private final RpkiMerger merger;
  private final @Nullable RelyingParty relyingParty;

  /**
   * Without any input, the listener hears of an empty view before this returns.
   *
   * @param loops asked once, and only if a source is an RTR cache
   */
  public RpkiInputs(
      RpkiSettings config, Supplier<EventLoopGroup> loops, Consumer<RpkiView> listener)
      throws IOException {
    this.config = config;
    relyingParty = config.trees() == null ? null : new RelyingParty(config.trees());
    TreeSource trees = relyingParty == null ? null : new TreeSource(relyingParty, config.refresh());
    if (trees != null) {
      repeat("trees", trees::validate);
    }
    List<VrpSource> sources = new ArrayList<>();
    EventLoopGroup group = null;
    for (URI location : config.vrps()) {
      if (location.getScheme().startsWith("rtr")) {
        group = group == null ? loops.get() : group;
        sources.add(cache(location, group));
      } else {
        sources.add(export(location));
      }
    }
    Path slurm = config.slurm();
    merger =
        new RpkiMerger(
            sources, slurm == null ? null : new WatchedFile<>(slurm, Slurm::read), trees, listener);
    if (config.hasInputs()) {
      repeat(
          "merge",
          () -> {
            merger.update(Instant.now());
            return MERGE_POLL;
          });
      threads.forEach(Thread::start);
    } else {
      merger.update(Instant.now());
    }
  }

  private VrpSource cache(URI location, EventLoopGroup group) throws IOException {
    boolean tls = location.getScheme().equals("rtrs");
    String host = location.getHost().replace("[", "").replace("]", "");
    int port = location.getPort() >= 0 ? location.getPort() : tls ? RTR_TLS_PORT : RTR_PORT;
    RtrUpstream upstream;
    if (tls) {
      SslContextBuilder context = SslContextBuilder.forClient().sslProvider(SslProvider.JDK);
      Path trust = config.trust();
      upstream =
          RtrUpstream.start(
              group,
              host,
              port,
              (trust == null ? context : context.trustManager(Pem.certificates(trust))).build());
    } else {
      upstream = RtrUpstream.start(group, host, port);
    }
    upstreams.add(upstream);
    return new CacheSource(location.toString(), upstream, config.maxAge());
  }

  private VrpSource export(URI location) {
    boolean isFile = location.getScheme().equals("file");
    ExportSource source =
        isFile
            ? new ExportSource(
                Path.of(location).toString(),
                new WatchedFile<>(Path.of(location), VrpExport::read),
                config.maxAge())
            : new ExportSource(
                location.toString(), new WatchedUrl<>(location, VrpExport::read), config.maxAge());
    repeat(
        "fetch",
        () -> {
          boolean succeeded = source.fetch(Instant.now());
          return isFile
              ? FILE_POLL
              : succeeded ? config.refresh() : Collections.min(List.of(RETRY, config.refresh()));
        });
    return source;
  }

  /** The task returns how long to pause. */
  private void repeat(String name, Supplier<Duration> task) {
    Thread thread = new Thread(() -> loop(task), "rpki-" + name);
    thread.setDaemon(true);
    threads.add(thread);
  }

  private static void loop(Supplier<Duration> task) {
    while (!Thread.currentThread().isInterrupted()) {
      Duration pause = RETRY;
      try {
        pause = task.get();
      } catch (RuntimeException e) {
        LOG.error("RPKI: internal error", e);
      }
      LockSupport.parkNanos(pause.toNanos());
    }
  }

  public RpkiStatus status() {
    return merger.status();
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    if (relyingParty != null) {
      relyingParty.close();
    }
    upstreams.forEach(RtrUpstream::close);
  }
}
