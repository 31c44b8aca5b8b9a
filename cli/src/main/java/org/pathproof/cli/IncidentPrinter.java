package org.pathproof.cli;

import static java.util.Objects.requireNonNull;
import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.api.JournalCall;

/** Prints incidents with all their alerts, a page at a time, as text, JSON or CSV. */
final class IncidentPrinter {
  private static final List<String> OF_INCIDENT =
      List.of(
          "id",
          "kind",
          "grade",
          "state",
          "suspect",
          "openedAt",
          "closedAt",
          "acknowledgedAt",
          "note");
  private static final List<String> INCIDENT_HEADINGS =
      List.of(
          "incident",
          "incidentKind",
          "incidentGrade",
          "incidentState",
          "suspect",
          "openedAt",
          "closedAt",
          "acknowledgedAt",
          "note");
  private static final List<String> OF_ALERT =
      List.of(
          "kind",
          "grade",
          "state",
          "router",
          "prefix",
          "covering",
          "peer",
          "peerAs",
          "distinguisher",
          "pathId",
          "asPath",
          "detail",
          "enforced",
          "raisedAt",
          "clearedAt");

  private final JournalSource journal;
  private final PrintWriter out;

  IncidentPrinter(JournalSource journal, PrintWriter out) {
    this.journal = journal;
    this.out = out;
  }

  void print(List<String> ids) throws IOException {
    if (journal.csv) {
      printCsv(ids);
      return;
    }
    for (String id : ids) {
      if (journal.api.json) {
        printJson(page(id, null));
      } else {
        printText(page(id, null));
      }
    }
  }

  private JsonNode page(String id, @Nullable String after) throws IOException {
    return journal.with("incident", id).with("after", after).get(JournalCall.ALERTS);
  }

  private void forEachAlert(JsonNode firstPage, Consumer<JsonNode> action) throws IOException {
    for (JsonNode page = firstPage; ; ) {
      JsonNode alerts = page.path("alerts");
      alerts.forEach(action);
      if (!page.path("more").asBoolean() || out.checkError()) {
        return;
      }
      page = page(field(page.path("incident"), "id"), field(alerts.path(alerts.size() - 1), "id"));
    }
  }

  private void printCsv(List<String> ids) throws IOException {
    // Before the heading, so that an unknown id prints nothing.
    JsonNode first = ids.isEmpty() ? null : page(ids.get(0), null);
    Csv csv = new Csv(out);
    csv.row(Stream.concat(INCIDENT_HEADINGS.stream(), OF_ALERT.stream()).toList());
    for (int i = 0; i < ids.size() && !out.checkError(); i++) {
      JsonNode page = i == 0 ? requireNonNull(first) : page(ids.get(i), null);
      List<String> incident = Csv.cells(page.path("incident"), OF_INCIDENT);
      forEachAlert(
          page,
          alert ->
              csv.row(
                  Stream.concat(incident.stream(), Csv.cells(alert, OF_ALERT).stream()).toList()));
    }
  }

  private void printJson(JsonNode page) throws IOException {
    out.print("{\"incident\":" + page.path("incident") + ",\n\"alerts\":[");
    AtomicBoolean started = new AtomicBoolean();
    forEachAlert(page, alert -> out.print((started.getAndSet(true) ? ",\n" : "\n") + alert));
    out.println("\n]}");
  }

  private void printText(JsonNode page) throws IOException {
    JsonNode incident = page.path("incident");
    out.printf("Incident %s: %s%n", field(incident, "id"), field(incident, "title"));
    out.printf("  Grade         %s%n", field(incident, "grade"));
    out.printf("  Opened        %s%n", field(incident, "openedAt"));
    out.printf(
        "  Closed        %s%n",
        incident.hasNonNull("closedAt") ? field(incident, "closedAt") : "not yet");
    out.printf(
        "  Acknowledged  %s%s%n%n",
        incident.hasNonNull("acknowledgedAt") ? field(incident, "acknowledgedAt") : "no",
        incident.hasNonNull("note") ? ": " + field(incident, "note") : "");
    Table table =
        new Table(out, "RAISED", "CLEARED", "ROUTER", "PREFIX", "NEIGHBOUR", "AS PATH", "ALERT");
    forEachAlert(
        page,
        alert ->
            table.row(
                Words.toSeconds(alert, "raisedAt"),
                alert.hasNonNull("clearedAt")
                    ? Words.toSeconds(alert, "clearedAt")
                    : field(alert, "state"),
                field(alert, "router"),
                field(alert, "prefix"),
                Words.peer(alert),
                field(alert, "asPath"),
                Words.alert(alert)));
    table.flush();
  }
}
