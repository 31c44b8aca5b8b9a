package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.pathproof.model.Text;

/** Prints snapshots as what changed from one to the next. */
final class Timeline {
  private static final List<String> ATTRIBUTES =
      List.of("med", "localPref", "communities", "largeCommunities");

  private final PrintWriter out;

  /** For each router, the lines that describe each of its paths. */
  private final Map<String, Map<String, List<String>>> latest = new HashMap<>();

  Timeline(PrintWriter out) {
    this.out = out;
  }

  void print(JsonNode history) {
    out.printf("History of %s%n", field(history, "prefix"));
    Deque<JsonNode> gaps = new ArrayDeque<>();
    history.path("gaps").forEach(gaps::add);
    for (JsonNode snapshot : history.path("snapshots")) {
      Instant at = Instant.parse(field(snapshot, "at"));
      while (!gaps.isEmpty() && Instant.parse(field(gaps.getFirst(), "from")).isBefore(at)) {
        printGap(gaps.removeFirst());
      }
      printSnapshot(snapshot);
    }
    gaps.forEach(this::printGap);
    if (history.path("snapshots").isEmpty()) {
      out.printf("%nNo change was recorded in that time; --at shows how it stood.%n");
    }
  }

  private void printGap(JsonNode gap) {
    out.printf(
        "%n%s  nothing recorded %s: %s%n",
        field(gap, "from"),
        gap.hasNonNull("until") ? "until " + field(gap, "until") : "after this",
        field(gap, "reason"));
    latest.clear();
  }

  private void printSnapshot(JsonNode snapshot) {
    String occasion = field(snapshot, "occasion");
    String router = field(snapshot, "router");
    out.printf(
        "%n%s  %s%s%n",
        field(snapshot, "at"),
        router,
        switch (occasion) {
          case "before" -> ", as it stood before an alert";
          case "last" -> ", no longer followed after this";
          default -> "";
        });
    Map<String, List<String>> paths = new LinkedHashMap<>();
    snapshot.path("paths").forEach(path -> paths.put(name(path), describe(path)));
    Map<String, List<String>> before = latest.put(router, paths);
    if (before == null || occasion.equals("before")) {
      paths.forEach((name, lines) -> printPath(' ', name, lines));
    } else {
      printChanges(before, paths);
    }
    if (paths.isEmpty()) {
      out.println("    no paths");
    }
  }

  private void printChanges(Map<String, List<String>> before, Map<String, List<String>> paths) {
    before.keySet().stream()
        .filter(name -> !paths.containsKey(name))
        .forEach(name -> printPath('-', name, List.of("gone")));
    paths.forEach(
        (name, lines) -> {
          if (!lines.equals(before.get(name))) {
            printPath(before.containsKey(name) ? '~' : '+', name, lines);
          }
        });
    if (before.equals(paths) && !paths.isEmpty()) {
      out.println("    the same paths and verdicts");
    }
  }

  private void printPath(char mark, String name, List<String> lines) {
    out.printf("  %s %s: %s%n", mark, name, String.join("\n      ", lines));
  }

  private static String name(JsonNode path) {
    return Words.peer(path)
        + (path.path("pathId").asLong() == 0 ? "" : " path " + field(path, "pathId"));
  }

  private static List<String> describe(JsonNode path) {
    List<String> lines = new ArrayList<>();
    JsonNode told = path.path("told");
    lines.add(
        "AS path "
            + field(path, "asPath")
            + ", next hop "
            + field(path, "nextHop")
            + ", ROV "
            + field(path, "rov")
            + (told.hasNonNull("rtr") ? ", told " + field(told, "rtr") : "")
            + (told.path("steered").asBoolean() ? ", steered" : "")
            + (path.path("inUse").asBoolean() ? ", in use" : ""));
    List<String> values = Csv.cells(path, ATTRIBUTES);
    StringJoiner attributes = new StringJoiner(", ");
    for (int i = 0; i < values.size(); i++) {
      if (!values.get(i).isEmpty()) {
        attributes.add(ATTRIBUTES.get(i) + " " + Text.printable(values.get(i)));
      }
    }
    if (attributes.length() > 0) {
      lines.add(attributes.toString());
    }
    if (!field(path, "state").equals("notrequested")) {
      lines.add(field(path, "state") + ": " + field(path, "reason"));
    }
    path.path("alerts").forEach(alert -> lines.add("alert " + Words.alert(alert)));
    return lines;
  }
}
