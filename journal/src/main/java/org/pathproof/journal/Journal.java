package org.pathproof.journal;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Alert;
import org.pathproof.config.JournalConfig;
import org.pathproof.config.RouterConfig;
import org.pathproof.policy.history.Snapshot;

/** What the rest of the agent sees of the journal. No method but {@link #close} waits for I/O. */
public final class Journal implements AutoCloseable {
  private static final long LONGEST_OPENING_SECONDS = 30;

  /** {@code dropped}: changes that were lost since the start. */
  public record Status(long bytes, int queued, long dropped, List<String> alarms) {}

  private final @Nullable JournalConfig config;
  private final LongSupplier clock;
  private final Backlog backlog;
  private final CompletableFuture<Resumption> resumption = new CompletableFuture<>();
  private final @Nullable JournalWriter writer;

  /** Without a configuration it is off, and forgets what it is given. */
  public Journal(@Nullable JournalConfig config, LongSupplier clock) {
    this.config = config;
    this.clock = clock;
    backlog = new Backlog(clock);
    writer = config == null ? null : new JournalWriter(config, backlog, clock, resumption);
  }

  /** Opens the file in the background. The result comes soon even if that fails or hangs. */
  public CompletableFuture<Resumption> start() {
    if (writer == null) {
      return CompletableFuture.completedFuture(Resumption.nothing(1));
    }
    writer.start();
    return resumption.completeOnTimeout(
        unknownPast(clock), LONGEST_OPENING_SECONDS, TimeUnit.SECONDS);
  }

  /** Completes, as {@link #start} does, once the file has been opened or that has failed. */
  public CompletableFuture<?> opened() {
    return resumption.copy();
  }

  /**
   * Runs {@code recordAgain}, which must not block, whenever writing goes on after changes were
   * dropped or in a new file.
   */
  public void afterLoss(Runnable recordAgain) {
    if (writer != null) {
      writer.afterLoss(recordAgain);
    }
  }

  /** Ids then start from the time, so as to differ from those in a file that opens later. */
  static Resumption unknownPast(LongSupplier clock) {
    return Resumption.nothing(clock.getAsLong());
  }

  /** Returns false if there is no room now, but soon will be. */
  public boolean record(RouterConfig router, Snapshot snapshot) {
    return writer == null || backlog.offer(new Change.Paths(router, snapshot));
  }

  public void alertChanged(String router, Alert alert, long incident, long at, boolean raised) {
    if (writer != null) {
      backlog.add(new Change.AlertChange(router, alert, incident, at, raised));
    }
  }

  public void incidentChanged(IncidentState state, List<Notice> notices) {
    if (writer != null) {
      backlog.put(state, notices);
    }
  }

  /** They were delivered, or given up. Until this is written, a restart would repeat them. */
  public void settled(List<Notice> notices) {
    if (writer != null) {
      notices.forEach(notice -> backlog.put(notice, false));
      writer.hurry();
    }
  }

  /** Gives the ids that are unknown, in which case nothing has changed. The journal must be on. */
  public CompletableFuture<List<Long>> acknowledge(List<Long> incidents, @Nullable String note) {
    return requireNonNull(writer).acknowledge(incidents, note);
  }

  /** Takes back an acknowledgement, but keeps its note. */
  public void unacknowledge(long incident) {
    if (writer != null) {
      backlog.put(new Change.Unacknowledged(incident));
    }
  }

  /** Why reading may not show what has happened lately; null if it does. */
  public @Nullable String whyBehind() {
    return writer != null && writer.isFailing()
        ? "the journal cannot be written, so the latest is missing; see 'pathproof status'"
        : null;
  }

  /** Null if it is off. */
  public @Nullable JournalReader reader() {
    return config == null || writer == null
        ? null
        : new JournalReader(config.file(), writer.isFailing() ? 0 : clock.getAsLong());
  }

  /** Null if it is off. */
  public @Nullable Status status() {
    return writer == null
        ? null
        : new Status(writer.bytes(), backlog.size(), backlog.dropped(), writer.alarms());
  }

  @Override
  public void close() {
    if (writer != null) {
      writer.close();
    }
  }
}
