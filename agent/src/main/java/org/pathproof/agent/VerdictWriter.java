package org.pathproof.agent;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.state.Checkpoint;
import org.pathproof.agent.state.StoredVerdicts;
import org.pathproof.agent.state.VerdictFile;
import org.pathproof.model.AgentClock;
import org.pathproof.model.WholeFile;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.verdict.SavedPrefix;
import org.pathproof.rtr.RtrCache;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps a router's {@link VerdictFile} a moment behind its policy. Only this thread waits for the
 * disk.
 */
final class VerdictWriter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(VerdictWriter.class);
  private static final long INTERVAL_MILLIS = 100;
  private static final long HEARTBEAT_MILLIS = 10_000;
  private static final long RETRY_MILLIS = 5_000;
  private static final long PATIENCE_SECONDS = 10;
  private static final int PREFIXES_PER_FRAME = 256;
  private static final long LEAST_OUTDATED = 10_000;

  private record Slice(
      List<SavedPrefix> prefixes, boolean more, int current, Refreshes.Owed owed) {}

  private final VerdictFile file;
  private final PolicyLoop loop;
  private final @Nullable RtrCache cache;
  private final ScheduledExecutorService writer;
  private volatile boolean started;
  private boolean served;
  private boolean startOver = true;

  // The prefixes and checkpoints in the file, and how many of them still hold.
  private long entries;
  private long currentEntries;

  private long writtenAt;
  private long retryAt;
  private @Nullable Checkpoint written;
  private volatile @Nullable String problem;

  VerdictWriter(String router, VerdictFile file, PolicyLoop loop, @Nullable RtrCache cache) {
    this.file = file;
    this.loop = loop;
    this.cache = cache;
    writer =
        Executors.newSingleThreadScheduledExecutor(
            new DefaultThreadFactory("verdicts-" + router, true));
  }

  /** Null if there is nothing, or it is damaged, or older than the router would have kept it. */
  static @Nullable StoredVerdicts read(VerdictFile file, Duration lifetime) {
    try {
      StoredVerdicts stored = file.read();
      if (stored != null
          && Math.abs(System.currentTimeMillis() - stored.aliveAt()) > lifetime.toMillis()) {
        LOG.info("the verdicts in {} are too old to use", file.path());
        return null;
      }
      return stored;
    } catch (IOException e) {
      LOG.warn(
          "cannot use {} ({}), so all paths are probed before the feed is served",
          file.path(),
          WholeFile.reason(e));
      return null;
    }
  }

  void start() {
    started = true;
    var unused =
        writer.scheduleWithFixedDelay(this::store, 0, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  private void store() {
    // Until the feed is served, the old file says best what the router has.
    served = served || loop.call(RouterPolicy::servesFeed).join();
    if (!served || AgentClock.now() < retryAt) {
      return;
    }
    try {
      if (startOver || entries > 2 * currentEntries + LEAST_OUTDATED) {
        rewrite();
      } else {
        appendChanges();
      }
      problem = null;
    } catch (IOException | CompletionException e) {
      file.discard();
      startOver = true;
      retryAt = AgentClock.now() + RETRY_MILLIS;
      String message =
          "cannot store verdicts in "
              + file.path()
              + " ("
              + WholeFile.reason(e)
              + "); after a restart, the router would keep its last feed until all paths are probed"
              + " again";
      if (problem == null) {
        LOG.warn("{}", message);
      }
      problem = message;
    }
  }

  private void rewrite() throws IOException {
    file.beginDraft();
    loop.execute(policy -> policy.saveQueue().startOver());
    writtenAt = 0;
    entries = 0;
    appendChanges();
    file.finishDraft();
    startOver = false;
  }

  private void appendChanges() throws IOException {
    Slice slice;
    do {
      slice =
          loop.call(
                  policy ->
                      new Slice(
                          policy.saveQueue().take(PREFIXES_PER_FRAME),
                          policy.saveQueue().hasMore(),
                          policy.saveQueue().size(),
                          policy.refreshes().owed()))
              .join();
      Checkpoint current = new Checkpoint(cache == null ? null : cache.position(), slice.owed());
      if (!slice.prefixes().isEmpty()
          || !current.equals(written)
          || AgentClock.now() - writtenAt >= HEARTBEAT_MILLIS) {
        // The wall clock, since the next run compares with its own.
        file.append(slice.prefixes(), System.currentTimeMillis(), current);
        written = current;
        entries += slice.prefixes().size() + 1;
        currentEntries = slice.current();
        writtenAt = AgentClock.now();
      }
    } while (slice.more());
  }

  @Nullable String problem() {
    return problem;
  }

  /** The policy loop must still be running. */
  @Override
  public void close() {
    if (started && loop.isRunning()) {
      writer.execute(this::store);
    }
    writer.execute(file::close);
    writer.shutdown();
    try {
      var unused = writer.awaitTermination(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
