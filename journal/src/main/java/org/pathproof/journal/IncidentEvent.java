package org.pathproof.journal;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.pathproof.checks.alert.Incident;
import org.pathproof.model.Text;

/**
 * News of an incident. As JSON it is what a webhook gets, and what is stored until then.
 *
 * @param id includes the time of opening, since incidents count from 1 in each journal
 */
public record IncidentEvent(String id, Kind event, String at, IncidentSummary incident) {
  /** Only the log hears of a new grade. */
  public enum Kind {
    OPENED,
    GREW,
    REGRADED,
    CLOSED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  public static IncidentEvent of(Kind kind, Incident incident, List<String> routers) {
    long at =
        kind == Kind.OPENED
            ? incident.openedAt()
            : Objects.requireNonNullElse(incident.closedAt(), incident.changedAt());
    String id = incident.openedAt() + "-" + incident.id() + "-" + kind;
    return new IncidentEvent(
        kind == Kind.GREW ? id + "-" + incident.prefixes() : id,
        kind,
        Instant.ofEpochMilli(at).toString(),
        IncidentSummary.of(incident, routers));
  }

  public String sentence() {
    String title = incident.title();
    // The title of an incident of one prefix ends with what its detail begins with.
    String onlyPrefix = title.substring(title.lastIndexOf(' ') + 1) + ": ";
    String detail = incident.detail().replaceFirst("^" + Pattern.quote(onlyPrefix), "");
    String routers =
        incident.routers().isEmpty() ? "" : " on " + String.join(", ", incident.routers());
    return Text.printable(
        "incident %s %s%s (%s): %s%s"
            .formatted(
                incident.id(),
                event,
                routers,
                incident.grade(),
                title,
                event == Kind.CLOSED ? "" : "; " + detail));
  }
}
