package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.api.JournalCall;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "history",
    description = "Show how the paths of a prefix changed, or what they were at some time.")
final class HistoryCommand extends Subcommand {
  private static final List<String> OF_SNAPSHOT =
      List.of("at", "router", "occasion", "basis", "note");
  private static final List<String> OF_PATH =
      List.of(
          "peer",
          "peerAs",
          "distinguisher",
          "pathId",
          "asPath",
          "nextHop",
          "med",
          "localPref",
          "communities",
          "largeCommunities",
          "state",
          "reason",
          "rov",
          "aspa",
          "source",
          "validator",
          "rttMs");
  private static final List<String> OF_TOLD = List.of("rtr", "steered");

  @Mixin JournalSource journal;
  @Mixin PrefixArgument subject;

  @Option(
      names = "--at",
      paramLabel = "TIME",
      description = "Show the paths as they were then: like 2030-01-31T18:00Z, '10m ago' or -2h.")
  @Nullable String at;

  @Override
  void run(PrintWriter out) throws IOException {
    JsonNode history =
        journal
            .withBounds()
            .with("prefix", subject.prefix)
            .with("router", subject.router)
            .with("at", at)
            .get(JournalCall.HISTORY);
    if (journal.csv) {
      printCsv(history, new Csv(out));
    } else {
      journal.api.print(
          history, out, at != null ? moment -> printMoment(moment, out) : new Timeline(out)::print);
    }
    if (history.path("more").asBoolean() && !journal.api.json) {
      remark("there are earlier changes; use --until or --limit to see them");
    }
  }

  private static void printMoment(JsonNode history, PrintWriter out) {
    for (JsonNode snapshot : history.path("snapshots")) {
      out.printf(
          "On %s at %s%s%n",
          field(snapshot, "router"),
          field(history, "at"),
          snapshot.hasNonNull("note") ? "" : ", unchanged since " + field(snapshot, "at"));
      if (snapshot.hasNonNull("note")) {
        out.printf("Note: %s%n", field(snapshot, "note"));
      }
      out.println();
      if (snapshot.path("paths").isEmpty() && snapshot.hasNonNull("at")) {
        out.printf("%s had no paths.%n%n", field(history, "prefix"));
      }
      snapshot.path("paths").forEach(path -> ExplainCommand.print(path, out));
    }
  }

  /** One row for each path, and one for a snapshot without any. */
  private static void printCsv(JsonNode history, Csv csv) {
    csv.row(
        Stream.of(List.of("prefix"), OF_SNAPSHOT, OF_PATH, OF_TOLD, List.of("alerts", "inUse"))
            .flatMap(List::stream)
            .toList());
    for (JsonNode snapshot : history.path("snapshots")) {
      JsonNode paths = snapshot.path("paths");
      for (int i = 0; i < Math.max(1, paths.size()); i++) {
        JsonNode path = paths.path(i);
        List<String> row = Csv.cells(history, List.of("prefix"));
        row.addAll(Csv.cells(snapshot, OF_SNAPSHOT));
        row.addAll(Csv.cells(path, OF_PATH));
        row.addAll(Csv.cells(path.path("told"), OF_TOLD));
        row.add(String.join(" ", path.path("alerts").findValuesAsText("kind")));
        row.addAll(Csv.cells(path, List.of("inUse")));
        csv.row(row);
      }
    }
  }
}
