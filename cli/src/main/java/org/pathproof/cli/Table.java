package org.pathproof.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Aligned columns. Rows are printed in blocks, so a listing of any length needs little memory. */
final class Table {
  private static final int BLOCK_ROWS = 1_000;

  private final PrintWriter out;
  private final int[] widths;
  private final List<String[]> rows = new ArrayList<>();

  Table(PrintWriter out, String... headings) {
    this.out = out;
    this.widths = new int[headings.length];
    row(headings);
  }

  /** Returns false once nobody reads the output any more. */
  boolean row(String... cells) {
    Arrays.setAll(widths, column -> Math.max(widths[column], cells[column].length()));
    rows.add(cells);
    return rows.size() < BLOCK_ROWS || flush();
  }

  boolean flush() {
    for (String[] cells : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < cells.length; column++) {
        line.append(cells[column]).append(" ".repeat(widths[column] - cells[column].length() + 2));
      }
      out.println(line.toString().stripTrailing());
    }
    rows.clear();
    return !out.checkError();
  }
}
