package org.pathproof.agent.rpki;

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
import org.pathproof.agent.config.RpkiConfig;
import org.pathproof.rpki.vrp.Slurm;
import org.pathproof.rpki.vrp.VrpExport;
import org.pathproof.rpki.vrp.WatchedFile;
import org.pathproof.rpki.vrp.WatchedUrl;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The threads that keep the RPKI view current. Each source has its own, so a slow one delays no
 * other.
 */
public final class RpkiInputs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RpkiInputs.class);
  private static final Duration FILE_POLL = Duration.ofMillis(500);
  private static final Duration MERGE_POLL = Duration.ofMillis(100);
  private static final Duration RETRY = Duration.ofSeconds(30);

  private final RpkiConfig config;
  private final List<Thread> threads = new ArrayList<>();
  private final RpkiMerger merger;

  /** Without any input, the listener hears of an empty view before this returns. */
  public RpkiInputs(RpkiConfig config, Consumer<RpkiView> listener) {
    this.config = config;
    Path slurm = config.slurm();
    merger =
        new RpkiMerger(
            config.vrps().stream().map(this::source).toList(),
            slurm == null ? null : new WatchedFile<>(slurm, Slurm::read),
            listener);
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

  private VrpSource source(URI location) {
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
  }
}
