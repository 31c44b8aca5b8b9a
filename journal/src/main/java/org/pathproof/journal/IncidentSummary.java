package org.pathproof.journal;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Incident;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Prefix;

/**
 * An incident as the API and the sinks show it. Kinds stay text, so unknown ones can be shown too.
 */
public record IncidentSummary(
    long id,
    String kind,
    long suspect,
    String grade,
    String state,
    String title,
    String detail,
    @Nullable String openedAt,
    @Nullable String changedAt,
    @Nullable String closedAt,
    int prefixes,
    int activeAlerts,
    List<String> examples,
    List<String> routers) {
  public static IncidentSummary of(Incident incident, List<String> routers) {
    return new IncidentSummary(
        incident.id(),
        incident.kind().toString(),
        incident.suspect(),
        incident.grade().toString(),
        incident.closedAt() == null ? "open" : "closed",
        incident.title(),
        incident.detail(),
        Json.time(incident.openedAt()),
        Json.time(incident.changedAt()),
        Json.time(incident.closedAt()),
        incident.prefixes(),
        incident.activeAlerts(),
        incident.examples().stream().map(Prefix::toString).toList(),
        routers);
  }
}
