package org.pathproof.cli;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.pathproof.model.Text;

/** Writes RFC 4180. */
final class Csv {
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r\\n]|\\s*[=+\\-@]");

  private final PrintWriter out;

  Csv(PrintWriter out) {
    this.out = out;
  }

  void row(List<String> cells) {
    out.print(cells.stream().map(Csv::cell).collect(Collectors.joining(",", "", "\r\n")));
  }

  /** The values of some fields. An array's items are joined by spaces. */
  static List<String> cells(JsonNode parent, List<String> fields) {
    List<String> cells = new ArrayList<>();
    for (String field : fields) {
      StringJoiner items = new StringJoiner(" ");
      parent.path(field).forEach(item -> items.add(item.asText()));
      cells.add(parent.path(field).isArray() ? items.toString() : parent.path(field).asText(""));
    }
    return cells;
  }

  /** An apostrophe keeps a spreadsheet from running the text as a formula. */
  private static String cell(String text) {
    String safe = (FORMULA.matcher(text).lookingAt() ? "'" : "") + Text.printable(text);
    // Some spreadsheets split at semicolons too.
    return safe.matches("[^\",;]*") ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }
}
