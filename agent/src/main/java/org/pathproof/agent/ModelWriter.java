package org.pathproof.agent;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.state.ModelFile;

/**
 * Stores what a router's policy has learned: now and then, off its policy's thread, and at the end.
 */
final class ModelWriter implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofMinutes(10);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final ModelFile file;
  private final PolicyLoop loop;
  private final ScheduledExecutorService writer;
  private final AtomicBoolean queued = new AtomicBoolean();
  private boolean started;

  ModelWriter(String router, ModelFile file, PolicyLoop loop) {
    this.file = file;
    this.loop = loop;
    writer =
        Executors.newSingleThreadScheduledExecutor(
            new DefaultThreadFactory("model-" + router, true));
  }

  synchronized void start() {
    started = true;
    var unused =
        writer.scheduleWithFixedDelay(
            this::storeSoon, INTERVAL.toSeconds(), INTERVAL.toSeconds(), TimeUnit.SECONDS);
  }

  synchronized void storeSoon() {
    if (!writer.isShutdown() && queued.compareAndSet(false, true)) {
      writer.execute(
          () -> {
            queued.set(false);
            file.write(loop.call(policy -> policy.learned().encode()).join());
          });
    }
  }

  @Nullable String problem() {
    return file.problem();
  }

  /** The policy loop must still be running. */
  @Override
  public void close() {
    synchronized (this) {
      if (started && loop.isRunning()) {
        storeSoon();
      }
      writer.shutdown();
    }
    try {
      var unused = writer.awaitTermination(PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
