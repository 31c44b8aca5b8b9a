package org.pathproof.journal.incidents;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.alert.Incident;
import org.pathproof.checks.alert.Incidents;
import org.pathproof.config.AlertsConfig;
import org.pathproof.journal.IncidentEvent.Kind;
import org.pathproof.journal.IncidentState;
import org.pathproof.journal.Resumption;

/** The open incidents, and the rules of when each is told of. It has no thread, clock or I/O. */
final class OpenIncidents {
  /** An incident can stand for weeks, and must not hide a far larger one by the same suspect. */
  private static final int NEWSWORTHY_GROWTH = 10;

  /**
   * What is to be told of an incident.
   *
   * @param logged what the log is to hear; null if nothing
   * @param notified the same for webhooks and syslog
   * @param voidsAcknowledgement what was acknowledged was a lesser thing
   */
  record News(
      IncidentState state,
      @Nullable Kind logged,
      @Nullable Kind notified,
      boolean voidsAcknowledgement) {}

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
  private final Incidents incidents;
  private final Map<Long, Tracked> open = new HashMap<>();
  private final Set<Long> acknowledged = new HashSet<>();

  /** The incidents with news, and when that is to be told, earliest first. */
  private final Map<Tracked, Long> gathering = new LinkedHashMap<>();

  OpenIncidents(AlertsConfig config, Resumption past, long now) {
    this.config = config;
    incidents = new Incidents(config.closeAfter(), past.nextId());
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
  }

  /** Returns the alert's incident, as it now stands. */
  IncidentState change(String router, Alert alert, boolean raised, long now) {
    Incident incident = raised ? incidents.raise(alert, now) : incidents.clear(alert, now);
    Tracked tracked = open.computeIfAbsent(incident.id(), id -> new Tracked(incident));
    tracked.incident = incident;
    tracked.routers.add(router);
    gatherNews(tracked, now);
    return tracked.state();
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

  /** The news that is due. */
  List<News> advance(long now) {
    List<News> news = new ArrayList<>(0);
    for (var waiting = gathering.entrySet().iterator(); waiting.hasNext(); ) {
      Map.Entry<Tracked, Long> entry = waiting.next();
      if (entry.getValue() > now) {
        break;
      }
      news.add(tell(entry.getKey()));
      waiting.remove();
    }
    for (Incident closed : incidents.close(now)) {
      Tracked tracked = requireNonNull(open.remove(closed.id()));
      if (gathering.remove(tracked) != null) {
        news.add(tell(tracked));
      }
      acknowledged.remove(closed.id());
      tracked.incident = closed;
      news.add(
          new News(tracked.state(), Kind.CLOSED, tracked.announced ? Kind.CLOSED : null, false));
    }
    return news;
  }

  private News tell(Tracked tracked) {
    boolean grown = tracked.hasGrown();
    Kind word = null;
    boolean voids = false;
    if (grown || tracked.logged != tracked.incident.grade()) {
      word = tracked.logged == null ? Kind.OPENED : grown ? Kind.GREW : Kind.REGRADED;
      voids = tracked.logged != null && acknowledged.remove(tracked.incident.id());
      tracked.logged = tracked.incident.grade();
      tracked.toldPrefixes = tracked.incident.prefixes();
    }
    boolean grew = grown && tracked.announced;
    boolean first = awaitsAnnouncement(tracked);
    tracked.announced |= first;
    return new News(tracked.state(), word, grew ? Kind.GREW : first ? Kind.OPENED : null, voids);
  }

  void acknowledge(List<Long> ids) {
    ids.stream().filter(open::containsKey).forEach(acknowledged::add);
  }

  List<IncidentState> states() {
    return open.values().stream().map(Tracked::state).toList();
  }

  int size() {
    return open.size();
  }

  int unacknowledged() {
    return open.size() - acknowledged.size();
  }
}
