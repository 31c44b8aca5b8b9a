package org.pathproof.journal.incidents;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.alert.Incident;
import org.pathproof.journal.IncidentEvent;
import org.slf4j.Logger;

/** Logs incidents. Each grade has its own allowance, so a flood of one cannot hide another. */
final class IncidentLog {
  static final int LINES_PER_WINDOW = 20;
  static final long WINDOW_MILLIS = 10_000;

  record Entry(IncidentEvent.Kind event, Incident incident) {}

  private final Logger log;
  private final Map<Grade, Integer> counts = new EnumMap<>(Grade.class);
  private long windowEnds;

  IncidentLog(Logger log) {
    this.log = log;
  }

  void write(List<Entry> entries, long now) {
    if (now >= windowEnds) {
      counts.forEach(
          (grade, count) -> {
            if (count > LINES_PER_WINDOW) {
              log.warn(
                  "{} more changes of incidents of {} grade; 'pathproof alerts' lists them",
                  count - LINES_PER_WINDOW,
                  grade);
            }
          });
      counts.clear();
      windowEnds = now + WINDOW_MILLIS;
    }
    for (Entry entry : entries) {
      Incident incident = entry.incident();
      if (counts.merge(incident.grade(), 1, Integer::sum) <= LINES_PER_WINDOW) {
        String line = IncidentEvent.of(entry.event(), incident, List.of()).sentence();
        if (incident.closedAt() == null && incident.grade() != Grade.LOW) {
          log.warn("{}", line);
        } else {
          log.info("{}", line);
        }
      }
    }
  }
}
