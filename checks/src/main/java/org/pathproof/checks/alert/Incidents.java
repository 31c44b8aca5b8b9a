package org.pathproof.checks.alert;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;

/** Groups alerts, from any number of routers, into incidents. For one thread at a time. */
public final class Incidents {
  /** So many prefixes of medium grade from one suspect are no coincidence. */
  private static final int MASS_EVENT_PREFIXES = 25;

  private static final int EXAMPLES = 5;

  /** An incident's prefixes are counted up to here. */
  private static final int MOST_PREFIXES = 2_000_000;

  private record Key(IncidentKind kind, long suspect) {
    static Key of(Alert alert) {
      return new Key(alert.anomaly().kind().incident(), alert.anomaly().suspect());
    }
  }

  private static final class Open {
    final long id;
    final Key key;
    final long openedAt;
    final Set<Prefix> prefixes = new LinkedHashSet<>();
    final Set<Prefix> ofMediumGrade = new HashSet<>();
    Grade grade = Grade.LOW;
    String detail = "";
    long changedAt;
    int active;

    Open(long id, Key key, long openedAt) {
      this.id = id;
      this.key = key;
      this.openedAt = openedAt;
    }

    Incident view(@Nullable Long closedAt) {
      return new Incident(
          id,
          key.kind,
          key.suspect,
          grade,
          openedAt,
          changedAt,
          closedAt,
          prefixes.size(),
          prefixes.stream().limit(EXAMPLES).toList(),
          active,
          detail);
    }
  }

  private final Map<Key, Open> open = new LinkedHashMap<>();

  /** The open incidents without a standing alert, and since when, oldest first. */
  private final Map<Key, Long> quiet = new LinkedHashMap<>();

  private final long closeAfterMillis;
  private long nextId;

  public Incidents(Duration closeAfter, long nextId) {
    this.closeAfterMillis = closeAfter.toMillis();
    this.nextId = nextId;
  }

  /** Takes up an incident that an earlier run left open. It closes unless its alerts return. */
  public void resume(Incident incident, Collection<Prefix> prefixes, long now) {
    Open resumed =
        new Open(incident.id(), new Key(incident.kind(), incident.suspect()), incident.openedAt());
    resumed.prefixes.addAll(incident.examples());
    resumed.prefixes.addAll(prefixes);
    resumed.grade = incident.grade();
    resumed.detail = incident.detail();
    resumed.changedAt = incident.changedAt();
    open.put(resumed.key, resumed);
    quiet.put(resumed.key, now);
  }

  /** Returns the alert's incident, which may be new. */
  public Incident raise(Alert alert, long now) {
    Open incident = open.computeIfAbsent(Key.of(alert), key -> new Open(nextId++, key, now));
    quiet.remove(incident.key);
    Anomaly anomaly = alert.anomaly();
    if (incident.prefixes.isEmpty() || !incident.grade.isAtLeast(anomaly.grade())) {
      incident.grade = anomaly.grade();
      incident.detail = alert.prefix() + ": " + anomaly.detail();
    }
    if (incident.prefixes.size() < MOST_PREFIXES) {
      incident.prefixes.add(alert.prefix());
    }
    if (anomaly.grade() == Grade.MEDIUM
        && incident.grade == Grade.MEDIUM
        && anomaly.kind().isLearned()) {
      incident.ofMediumGrade.add(alert.prefix());
      incident.grade =
          incident.ofMediumGrade.size() < MASS_EVENT_PREFIXES ? Grade.MEDIUM : Grade.HIGH;
    }
    incident.active++;
    incident.changedAt = now;
    return incident.view(null);
  }

  /** The alert must have been raised. Returns its incident. */
  public Incident clear(Alert alert, long now) {
    Open incident = requireNonNull(open.get(Key.of(alert)));
    incident.changedAt = now;
    if (--incident.active == 0) {
      quiet.put(incident.key, now);
    }
    return incident.view(null);
  }

  /** Closes and returns the incidents that have been quiet for long enough. */
  public List<Incident> close(long now) {
    List<Incident> closed = new ArrayList<>(0);
    for (var oldest = quiet.entrySet().iterator(); oldest.hasNext(); ) {
      Map.Entry<Key, Long> entry = oldest.next();
      long due = entry.getValue() + closeAfterMillis;
      if (due > now) {
        break;
      }
      closed.add(requireNonNull(open.remove(entry.getKey())).view(due));
      oldest.remove();
    }
    return closed;
  }

  public List<Incident> open() {
    return open.values().stream().map(incident -> incident.view(null)).toList();
  }
}
