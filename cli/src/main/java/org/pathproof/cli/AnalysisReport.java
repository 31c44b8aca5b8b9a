package org.pathproof.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pathproof.agent.Analysis;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.alert.Incident;
import org.pathproof.checks.learning.ModelSummary;
import org.pathproof.policy.alerts.Replay;

/** What {@code analyze} prints. */
final class AnalysisReport {
  private static final int INCIDENTS_SHOWN = 20;

  private final Analysis.Counts counts;
  private final Replay.Result result;
  private final List<Replay.Finding> findings;
  private final List<Incident> incidents;
  private final List<String> warnings;

  AnalysisReport(Analysis.Counts counts, Replay.Result result, Grade least, List<String> warnings) {
    this.counts = counts;
    this.result = result;
    this.warnings = warnings;
    findings =
        result.findings().stream()
            .filter(finding -> finding.alert().anomaly().grade().isAtLeast(least))
            .toList();
    incidents =
        result.incidents().stream()
            .filter(incident -> incident.grade().isAtLeast(least))
            .sorted(
                Comparator.comparing(Incident::grade)
                    .thenComparingInt(Incident::prefixes)
                    .reversed())
            .toList();
  }

  private static String time(long millis) {
    return Instant.ofEpochMilli(millis).truncatedTo(ChronoUnit.SECONDS).toString();
  }

  void printSummary(PrintWriter out) {
    ModelSummary model = result.model();
    out.printf(
        "Read    %s, %s, %s%n",
        Words.count(counts.tableRoutes(), "table route"),
        Words.count(counts.announcements(), "announcement"),
        Words.count(counts.withdrawals(), "withdrawal"));
    out.printf(
        "Model   %d ASes (%d in the core), %s and %s%n",
        model.ases(),
        model.core(),
        Words.count(model.links(), "link"),
        Words.count(model.owners(), "prefix owner"));
    out.printf(
        "Found   %s in %s%n",
        Words.count(findings.size(), "alert"), Words.count(incidents.size(), "incident"));
    if (result.onlyLearned()) {
      out.println(
          "Note    all of this was learned from, so only general policy was checked; use"
              + " --baseline");
    }
    if (!findings.isEmpty()) {
      out.println();
      printKinds(out);
    }
    for (Incident incident : incidents.subList(0, Math.min(INCIDENTS_SHOWN, incidents.size()))) {
      Long closedAt = incident.closedAt();
      out.printf(
          "%n%-6s  %s%n        %s%n        from %s%s%n",
          incident.grade(),
          incident.title(),
          incident.detail(),
          time(incident.openedAt()),
          incident.activeAlerts() > 0 && closedAt == null
              ? ", still there at the end"
              : " to " + time(incident.changedAt()));
    }
    if (incidents.size() > INCIDENTS_SHOWN) {
      out.printf("%nand %d more; --json lists all%n", incidents.size() - INCIDENTS_SHOWN);
    }
  }

  private void printKinds(PrintWriter out) {
    Table table = new Table(out, "CHECK", "HIGH", "MEDIUM", "LOW");
    findings.stream()
        .map(finding -> finding.alert().anomaly())
        .collect(
            Collectors.groupingBy(
                Anomaly::kind,
                TreeMap::new,
                Collectors.groupingBy(Anomaly::grade, Collectors.counting())))
        .forEach(
            (kind, grades) ->
                table.row(
                    Stream.concat(
                            Stream.of(kind),
                            Stream.of(Grade.HIGH, Grade.MEDIUM, Grade.LOW)
                                .map(grade -> grades.getOrDefault(grade, 0L)))
                        .map(String::valueOf)
                        .toArray(String[]::new)));
    table.flush();
  }

  /** Streamed, as there can be very many alerts. */
  void printJson(PrintWriter out) throws IOException {
    try (JsonGenerator json = new JsonFactory().createGenerator(out).useDefaultPrettyPrinter()) {
      json.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      json.writeStartObject();
      json.writeNumberField("tableRoutes", counts.tableRoutes());
      json.writeNumberField("announcements", counts.announcements());
      json.writeNumberField("withdrawals", counts.withdrawals());
      json.writeObjectFieldStart("model");
      json.writeNumberField("ases", result.model().ases());
      json.writeNumberField("links", result.model().links());
      json.writeNumberField("core", result.model().core());
      json.writeNumberField("owners", result.model().owners());
      json.writeEndObject();
      json.writeBooleanField("onlyLearned", result.onlyLearned());
      json.writeArrayFieldStart("incidents");
      for (Incident incident : incidents) {
        write(json, incident);
      }
      json.writeEndArray();
      json.writeArrayFieldStart("alerts");
      for (Replay.Finding finding : findings) {
        write(json, finding);
      }
      json.writeEndArray();
      json.writeFieldName("warnings");
      json.writeArray(warnings.toArray(String[]::new), 0, warnings.size());
      json.writeEndObject();
    }
    out.println();
  }

  private static void write(JsonGenerator json, Incident incident) throws IOException {
    Long closedAt = incident.closedAt();
    json.writeStartObject();
    json.writeNumberField("id", incident.id());
    json.writeStringField("kind", incident.kind().toString());
    json.writeStringField("grade", incident.grade().toString());
    json.writeNumberField("suspect", incident.suspect());
    json.writeStringField("title", incident.title());
    json.writeStringField("detail", incident.detail());
    json.writeNumberField("prefixes", incident.prefixes());
    json.writeStringField("openedAt", time(incident.openedAt()));
    json.writeStringField("closedAt", closedAt == null ? null : time(closedAt));
    json.writeEndObject();
  }

  private static void write(JsonGenerator json, Replay.Finding finding) throws IOException {
    Alert alert = finding.alert();
    json.writeStartObject();
    json.writeStringField("kind", alert.anomaly().kind().toString());
    json.writeStringField("grade", alert.anomaly().grade().toString());
    json.writeStringField("prefix", alert.prefix().toString());
    json.writeStringField("asPath", alert.asPath().toString());
    json.writeNumberField("origin", alert.asPath().lastInSequence(alert.peerAs()));
    json.writeNumberField("suspect", alert.anomaly().suspect());
    json.writeStringField("detail", alert.anomaly().detail());
    json.writeStringField("peer", alert.peer().address().toString());
    json.writeNumberField("peerAs", alert.peerAs());
    json.writeStringField("raisedAt", time(finding.firstSeen()));
    json.writeNumberField("incident", finding.incident());
    json.writeEndObject();
  }
}
