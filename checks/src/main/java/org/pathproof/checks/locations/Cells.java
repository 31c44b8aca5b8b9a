package org.pathproof.checks.locations;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Cuts a row of a table into its cells. */
final class Cells {
  static final char SPACES = ' ';

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*\"");

  private Cells() {}

  /** Commas come last, since they can be decimal marks. */
  static char separator(String row) {
    String bare = QUOTED.matcher(row.strip()).replaceAll("");
    for (char separator : new char[] {'\t', ';', ','}) {
      if (bare.indexOf(separator) >= 0) {
        return separator;
      }
    }
    return SPACES;
  }

  /** Without quotes, padding, a comment, or empty cells at the end. */
  static List<String> split(String row, char separator) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    for (int at = 0; at <= row.length(); at++) {
      char next = at < row.length() ? row.charAt(at) : separator;
      boolean isComment =
          !quoted
              && next == '#'
              && (at == 0 || (row.charAt(at - 1) == ' ' && row.startsWith("# ", at)));
      if (next == '"') {
        quoted = !quoted;
      } else if (at == row.length() || isComment || (!quoted && next == separator)) {
        if (separator != SPACES || !cell.isEmpty()) {
          cells.add(cell.toString().strip());
        }
        cell.setLength(0);
      } else {
        cell.append(Character.isSpaceChar(next) || next == '\ufeff' ? ' ' : next);
      }
      if (isComment) {
        break;
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return cells;
  }

  /** Whether the last cell opens a quote that a later line closes. */
  static boolean isOpen(String row) {
    return row.chars().filter(c -> c == '"').count() % 2 == 1
        && row.replace("\"\"", "").matches("(?s)(.*[,;\\t])?\"[^\"]*");
  }
}
