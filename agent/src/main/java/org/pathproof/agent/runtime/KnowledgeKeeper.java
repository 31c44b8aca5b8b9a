package org.pathproof.agent.runtime;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Stores a router's knowledge now and then, off its policy's thread, and at the end. */
final class KnowledgeKeeper implements AutoCloseable {
  private static final Duration INTERVAL = Duration.ofMinutes(10);
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final KnowledgeFile file;
  private final PolicyLoop loop;
  private final ScheduledExecutorService writer;
  private final AtomicBoolean queued = new AtomicBoolean();

  KnowledgeKeeper(String router, KnowledgeFile file, PolicyLoop loop) {
    this.file = file;
    this.loop = loop;
    writer =
        Executors.newSingleThreadScheduledExecutor(
            new DefaultThreadFactory("model-" + router, true));
    var unused =
        writer.scheduleWithFixedDelay(
            this::storeSoon, INTERVAL.toSeconds(), INTERVAL.toSeconds(), TimeUnit.SECONDS);
  }

  synchronized void storeSoon() {
    if (!writer.isShutdown() && queued.compareAndSet(false, true)) {
      writer.execute(
          () -> {
            queued.set(false);
            file.write(loop.call(policy -> policy.knowledge().encode()).join());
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
      if (loop.isRunning()) {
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
