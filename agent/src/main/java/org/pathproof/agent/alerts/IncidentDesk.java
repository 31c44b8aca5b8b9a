package org.pathproof.agent.alerts;

import static java.util.Objects.requireNonNull;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.AlertsConfig;
import org.pathproof.agent.journal.IncidentState;
import org.pathproof.agent.journal.Journal;
import org.pathproof.agent.journal.Notice;
import org.pathproof.agent.journal.Resumption;
import org.pathproof.policy.alert.Alert;
import org.pathproof.policy.alert.Grade;
import org.pathproof.policy.alert.Incident;
import org.pathproof.policy.alert.Incidents;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the open incidents, and decides when each is told of. Raising and clearing do no I/O. */
public final class IncidentDesk implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(IncidentDesk.class);
  private static final long TICK_MILLIS = 50;

  /** An incident can stand for weeks, and must not hide a far larger one by the same suspect. */
  private static final int NEWSWORTHY_GROWTH = 10;

  /** {@code unacknowledged} counts among the open ones. */
  public record Counts(int open, int unacknowledged) {}

  private static final class Tracked {
    final Set<String> routers = new TreeSet<>();
    Incident incident;
    @Nullable Grade logged;
    boolean announced;

    /** Its size when it was last told of. */
    int toldPrefixes;

    Tracked(Incident incident) {
      this.incident = incident;
    }

    boolean hasGrown() {
      return logged != null && incident.prefixes() >= NEWSWORTHY_GROWTH * toldPrefixes;
    }

    IncidentState state() {
      return new IncidentState(incident, List.copyOf(routers), announced);
    }
  }

  private final AlertsConfig config;
  private final Journal journal;
  private final Notifier notifier;
  private final LongSupplier clock;
  private final IncidentLog log = new IncidentLog(LOG);
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(new DefaultThreadFactory("incidents", true));
  private final Map<Long, Tracked> open = new HashMap<>();
  private final Set<Long> acknowledged = new HashSet<>();

  /** The incidents with news, and when that is to be told, earliest first. */
  private final Map<Tracked, Long> gathering = new LinkedHashMap<>();

  /** What came while the journal was being opened, and so before the next id was known. */
  private final ArrayList<Runnable> early = new ArrayList<>();

  private @Nullable Incidents incidents;
  private boolean faulted;

  public IncidentDesk(AlertsConfig config, Journal journal, Notifier notifier, LongSupplier clock) {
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
    long now = clock.getAsLong();
    incidents = new Incidents(config.closeAfter(), past.nextId());
    notifier.send(past.undelivered());
    for (Resumption.Open left : past.incidents()) {
      Tracked tracked = new Tracked(left.state().incident());
      tracked.routers.addAll(left.state().routers());
      tracked.announced = left.state().announced();
      tracked.logged = tracked.incident.grade();
      tracked.toldPrefixes = tracked.incident.prefixes();
      incidents.resume(tracked.incident, left.prefixes(), now);
      open.put(tracked.incident.id(), tracked);
      if (left.acknowledged()) {
        acknowledged.add(tracked.incident.id());
      }
      gatherNews(tracked, now);
    }
    early.forEach(Runnable::run);
    early.clear();
    early.trimToSize();
  }

  private synchronized void recordAgain() {
    open.values().forEach(tracked -> journal.incidentChanged(tracked.state(), List.of()));
  }

  public void raised(String router, Alert alert) {
    change(router, alert, true, clock.getAsLong());
  }

  public void cleared(String router, Alert alert) {
    change(router, alert, false, clock.getAsLong());
  }

  private synchronized void change(String router, Alert alert, boolean raised, long now) {
    if (incidents == null) {
      early.add(() -> change(router, alert, raised, now));
      return;
    }
    Incident incident = raised ? incidents.raise(alert, now) : incidents.clear(alert, now);
    Tracked tracked = open.computeIfAbsent(incident.id(), id -> new Tracked(incident));
    tracked.incident = incident;
    tracked.routers.add(router);
    journal.incidentChanged(tracked.state(), List.of());
    journal.alertChanged(router, alert, incident.id(), now, raised);
    gatherNews(tracked, now);
  }

  private void gatherNews(Tracked tracked, long now) {
    if (tracked.logged != tracked.incident.grade()
        || tracked.hasGrown()
        || awaitsAnnouncement(tracked)) {
      gathering.putIfAbsent(tracked, now + config.gather().toMillis());
    }
  }

  private boolean awaitsAnnouncement(Tracked tracked) {
    return !tracked.announced && tracked.incident.grade().isAtLeast(config.grade());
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
    List<IncidentLog.Entry> news = new ArrayList<>(0);
    for (var waiting = gathering.entrySet().iterator(); waiting.hasNext(); ) {
      Map.Entry<Tracked, Long> entry = waiting.next();
      if (entry.getValue() > now) {
        break;
      }
      tell(entry.getKey(), news);
      waiting.remove();
    }
    for (Incident closed : incidents == null ? List.<Incident>of() : incidents.close(now)) {
      Tracked tracked = requireNonNull(open.remove(closed.id()));
      if (gathering.remove(tracked) != null) {
        tell(tracked, news);
      }
      acknowledged.remove(closed.id());
      tracked.incident = closed;
      news.add(new IncidentLog.Entry("closed", closed));
      publish(
          tracked, tracked.announced ? notifier.notices(Events.of(tracked.state())) : List.of());
    }
    return news;
  }

  private void tell(Tracked tracked, List<IncidentLog.Entry> news) {
    boolean grown = tracked.hasGrown();
    if (grown || tracked.logged != tracked.incident.grade()) {
      String event = tracked.logged == null ? "opened" : grown ? "grew" : "regraded";
      news.add(new IncidentLog.Entry(event, tracked.incident));
      // What was acknowledged was a lesser thing.
      if (tracked.logged != null && acknowledged.remove(tracked.incident.id())) {
        journal.unacknowledge(tracked.incident.id());
      }
      tracked.logged = tracked.incident.grade();
      tracked.toldPrefixes = tracked.incident.prefixes();
    }
    if (awaitsAnnouncement(tracked)) {
      tracked.announced = true;
      publish(tracked, notifier.notices(Events.of(tracked.state())));
    } else if (grown && tracked.announced) {
      publish(tracked, notifier.notices(Events.grew(tracked.state())));
    }
  }

  private void publish(Tracked tracked, List<Notice> notices) {
    journal.incidentChanged(tracked.state(), notices);
    notifier.send(notices);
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
    ids.stream().filter(open::containsKey).forEach(acknowledged::add);
  }

  public synchronized Counts counts() {
    return new Counts(open.size(), open.size() - acknowledged.size());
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
