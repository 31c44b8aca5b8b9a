package org.pathproof.journal.incidents;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Alert;
import org.pathproof.config.AlertsConfig;
import org.pathproof.journal.IncidentEvent;
import org.pathproof.journal.IncidentState;
import org.pathproof.journal.Journal;
import org.pathproof.journal.Notice;
import org.pathproof.journal.Resumption;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries alerts to {@link OpenIncidents}, and its news to the log, the journal and the notifier.
 * Raising and clearing do no I/O.
 */
public final class IncidentTracker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IncidentTracker.class);
  private static final long TICK_MILLIS = 50;

  /** {@code unacknowledged} counts among the open ones. */
  public record Counts(int open, int unacknowledged) {}

  private final AlertsConfig config;
  private final Journal journal;
  private final Notifier notifier;
  private final LongSupplier clock;
  private final IncidentLog log = new IncidentLog(LOG);
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("incidents", true));

  /** What came while the journal was being opened, and so before the next id was known. */
  private final ArrayList<Runnable> early = new ArrayList<>();

  private @Nullable OpenIncidents open;
  private boolean faulted;

  public IncidentTracker(
      AlertsConfig config, Journal journal, Notifier notifier, LongSupplier clock) {
    this.config = config;
    this.journal = journal;
    this.notifier = notifier;
    this.clock = clock;
  }

  /** Starts the journal too. */
  public void start() {
    journal.afterLoss(this::recordAgain);
    var unusedResumption = journal.start().thenAccept(this::resume);
    var unusedTicks =
        timer.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  private synchronized void resume(Resumption past) {
    open = new OpenIncidents(config, past, clock.getAsLong());
    notifier.send(past.undelivered());
    early.forEach(Runnable::run);
    early.clear();
    early.trimToSize();
  }

  private synchronized void recordAgain() {
    if (open != null) {
      open.states().forEach(state -> journal.incidentChanged(state, List.of()));
    }
  }

  public void raised(String router, Alert alert) {
    change(router, alert, true, clock.getAsLong());
  }

  public void cleared(String router, Alert alert) {
    change(router, alert, false, clock.getAsLong());
  }

  private synchronized void change(String router, Alert alert, boolean raised, long now) {
    if (open == null) {
      early.add(() -> change(router, alert, raised, now));
      return;
    }
    IncidentState state = open.change(router, alert, raised, now);
    journal.incidentChanged(state, List.of());
    journal.alertChanged(router, alert, state.incident().id(), now, raised);
  }

  private void tick() {
    try {
      long now = clock.getAsLong();
      // Outside the lock, since writing to the log can block.
      log.write(advance(now), now);
    } catch (RuntimeException e) {
      if (!faulted) {
        LOG.error("incidents: internal error; repeats are not logged", e);
      }
      faulted = true;
    }
  }

  private synchronized List<IncidentLog.Entry> advance(long now) {
    List<IncidentLog.Entry> lines = new ArrayList<>(0);
    for (OpenIncidents.News news :
        open == null ? List.<OpenIncidents.News>of() : open.advance(now)) {
      IncidentState state = news.state();
      if (news.logged() != null) {
        lines.add(new IncidentLog.Entry(news.logged(), state.incident()));
      }
      if (news.voidsAcknowledgement()) {
        journal.unacknowledge(state.incident().id());
      }
      List<Notice> notices =
          news.notified() == null
              ? List.of()
              : notifier.notices(
                  IncidentEvent.of(news.notified(), state.incident(), state.routers()));
      journal.incidentChanged(state, notices);
      notifier.send(notices);
    }
    return lines;
  }

  /** Gives the ids that are unknown, in which case nothing has changed. The journal must be on. */
  public CompletableFuture<List<Long>> acknowledge(List<Long> ids, @Nullable String note) {
    return journal
        .acknowledge(ids, note)
        .thenApply(
            unknown -> {
              if (unknown.isEmpty()) {
                markAcknowledged(ids);
              }
              return unknown;
            });
  }

  private synchronized void markAcknowledged(List<Long> ids) {
    if (open != null) {
      open.acknowledge(ids);
    }
  }

  public synchronized Counts counts() {
    return open == null ? new Counts(0, 0) : new Counts(open.size(), open.unacknowledged());
  }

  @Override
  public void close() {
    timer.shutdown();
    try {
      var unused = timer.awaitTermination(1, TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
