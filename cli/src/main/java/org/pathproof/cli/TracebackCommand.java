package org.pathproof.cli;

import static org.pathproof.cli.Words.field;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.pathproof.model.Text;
import picocli.CommandLine.Command;

@Command(
    name = "traceback",
    description = "Show what ICMP traceback has found.",
    subcommands = TracebackTreeCommand.class)
final class TracebackCommand {
  private TracebackCommand() {}

  /** Traceback's lines in {@code status}. */
  static void printStatus(JsonNode traceback, PrintWriter out) {
    for (Map.Entry<String, JsonNode> entry : traceback.properties()) {
      JsonNode role = entry.getValue();
      String counts =
          role.path("counts").properties().stream()
              .filter(count -> count.getValue().asLong() > 0)
              .map(
                  count ->
                      ", "
                          + count.getValue().asLong()
                          + " "
                          + count.getKey().replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT))
              .collect(Collectors.joining());
      out.printf(
          "Trace   %s: %s%s%s%s%n",
          Text.printable(entry.getKey()),
          role.path("running").asBoolean() ? "" : "not running, ",
          Words.count(role.path("packets").asLong(), "packet"),
          Text.printable(counts),
          role.hasNonNull("lastError") ? "; last error: " + field(role, "lastError") : "");
    }
  }
}
