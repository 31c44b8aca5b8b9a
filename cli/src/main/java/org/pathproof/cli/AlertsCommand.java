package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.api.JournalCall;
import org.pathproof.config.ConfigException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "alerts",
    description = "List incidents, show one with its alerts, or acknowledge some.")
final class AlertsCommand extends Subcommand {
  @Mixin JournalSource journal;

  @Parameters(paramLabel = "ID", description = "The incident to show, or those to acknowledge.")
  List<String> ids = new ArrayList<>();

  @Option(names = "--ack", description = "Acknowledge the incidents. Needs the token.")
  boolean acknowledge;

  @Option(names = "--note", paramLabel = "TEXT", description = "Kept with the acknowledgement.")
  @Nullable String note;

  @Option(names = "--open", description = "Only open incidents.")
  boolean open;

  @Option(names = "--all", description = "Also those that are closed and acknowledged.")
  boolean all;

  @Option(
      names = "--kind",
      paramLabel = "KIND",
      description = "hijack, leak, false-path, bogon, export or traceback; or the name of a check.")
  @Nullable String kind;

  @Option(names = "--grade", paramLabel = "GRADE", description = "At least low, medium or high.")
  @Nullable String grade;

  @Option(
      names = "--prefix",
      paramLabel = "PREFIX",
      description = "With an alert that overlaps this prefix or address.")
  @Nullable String prefix;

  @Option(names = "--as", paramLabel = "ASN", description = "With this suspect.")
  @Nullable String suspect;

  @Option(names = "--router", paramLabel = "NAME", description = "Seen on this router.")
  @Nullable String router;

  @Override
  void run(PrintWriter out) throws IOException {
    journal
        .withBounds()
        .with("scope", open ? "open" : all ? "all" : null)
        .with("kind", kind)
        .with("grade", grade)
        .with("prefix", prefix)
        .with("as", suspect)
        .with("router", router);
    refuse(open && all, "give either --open or --all, not both");
    refuse(note != null && !acknowledge, "--note goes with --ack");
    refuse(!ids.isEmpty() && journal.hasParameters(), "give either ids or filters, not both");
    if (acknowledge) {
      acknowledge(out);
    } else if (ids.isEmpty()) {
      list(out);
    } else {
      refuse(ids.size() > 1, "give one id, or --ack");
      new IncidentPrinter(journal, out).print(ids);
    }
  }

  private static void refuse(boolean wrong, String message) {
    if (wrong) {
      throw new ConfigException(message);
    }
  }

  private void acknowledge(PrintWriter out) throws IOException {
    refuse(ids.isEmpty(), "--ack needs the ids of the incidents");
    refuse(journal.file != null, "--journal only reads; acknowledge through the running agent");
    refuse(journal.csv, "--csv does not go with --ack");
    journal.api.print(
        journal
            .api
            .with("incidents", String.join(",", ids))
            .with("note", note)
            .change("POST", "acknowledge"),
        out,
        answer ->
            out.printf(
                "Acknowledged %s.%n", Words.count(answer.path("acknowledged").size(), "incident")));
  }

  private void list(PrintWriter out) throws IOException {
    JsonNode answer = journal.get(JournalCall.INCIDENTS);
    JsonNode incidents = answer.path("incidents");
    if (journal.csv) {
      new IncidentPrinter(journal, out).print(incidents.findValuesAsText("id"));
    } else {
      journal.api.print(answer, out, unused -> printTable(incidents, out));
    }
    if (answer.path("more").asBoolean() && !journal.api.json) {
      remark("there are more incidents; use filters or --limit to see them");
    }
  }

  private static void printTable(JsonNode incidents, PrintWriter out) {
    if (incidents.isEmpty()) {
      out.println("No incidents.");
      return;
    }
    Table table = new Table(out, "ID", "STATE", "ACK", "GRADE", "OPENED", "ALERTS", "INCIDENT");
    for (JsonNode incident : incidents) {
      table.row(
          field(incident, "id"),
          field(incident, "state"),
          incident.hasNonNull("acknowledgedAt") ? "yes" : "no",
          field(incident, "grade"),
          Words.toSeconds(incident, "openedAt"),
          field(incident, "activeAlerts"),
          field(incident, "title"));
    }
    table.flush();
  }
}
