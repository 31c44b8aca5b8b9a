package org.pathproof.journal.incidents;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.pathproof.checks.alert.Incident;
import org.pathproof.journal.IncidentState;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Text;

/** The opening, growth or closing of an incident, as JSON and in words. */
final class Events {
  private Events() {}

  /** The id includes the time, since incidents count from 1 in each journal. */
  static ObjectNode of(IncidentState state) {
    Long closedAt = state.incident().closedAt();
    return closedAt == null
        ? event(state, "opened", "", state.incident().openedAt())
        : event(state, "closed", "", closedAt);
  }

  static ObjectNode grew(IncidentState state) {
    return event(state, "grew", "-" + state.incident().prefixes(), state.incident().changedAt());
  }

  private static ObjectNode event(IncidentState state, String event, String idEnd, long at) {
    Incident incident = state.incident();
    return Json.object()
        .put("id", incident.openedAt() + "-" + incident.id() + "-" + event + idEnd)
        .put("event", event)
        .put("at", Json.time(at))
        .set("incident", Json.incident(incident, state.routers()));
  }

  static String sentence(JsonNode event) {
    return sentence(event.path("event").asText(), event.path("incident"));
  }

  static String sentence(String event, JsonNode incident) {
    StringJoiner routers = new StringJoiner(", ", " on ", "").setEmptyValue("");
    incident.path("routers").forEach(router -> routers.add(router.asText()));
    String title = incident.path("title").asText();
    // The title of an incident of one prefix ends with what its detail begins with.
    String onlyPrefix = title.substring(title.lastIndexOf(' ') + 1) + ": ";
    String detail =
        incident.path("detail").asText().replaceFirst("^" + Pattern.quote(onlyPrefix), "");
    return Text.printable(
        "incident %s %s%s (%s): %s%s"
            .formatted(
                incident.path("id").asText(),
                event,
                routers,
                incident.path("grade").asText(),
                title,
                event.equals("closed") ? "" : "; " + detail));
  }

  /** The kernel's name for this host, which needs no look-up; a dash if there is none. */
  static String hostName() {
    try {
      String name = Files.readString(Path.of("/proc/sys/kernel/hostname")).strip();
      return name.matches("[!-~]{1,255}") ? name : "-";
    } catch (IOException e) {
      return "-";
    }
  }
}
