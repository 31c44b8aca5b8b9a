package org.pathproof.rpki.vrp;

import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The CSV of rpki-client and Routinator, also after a spreadsheet has had it. Columns go by their
 * headings.
 */
final class CsvExport {
  private static final int LINES_BEFORE_HEADINGS = 10;
  private static final int LONGEST_LINE = 1 << 16;

  private final BufferedReader text;
  private int lineNumber;
  private boolean endedWithLineBreak = true;

  private CsvExport(BufferedReader text) {
    this.text = text;
  }

  static void read(BufferedReader text, VrpExport.Builder found) throws IOException {
    CsvExport csv = new CsvExport(text);
    try {
      csv.findTable(found);
    } catch (IllegalArgumentException e) {
      throw new IOException("line " + csv.lineNumber + ": " + e.getMessage(), e);
    }
  }

  private void findTable(VrpExport.Builder found) throws IOException {
    for (String line = nextLine();
        line != null && lineNumber <= LINES_BEFORE_HEADINGS;
        line = nextLine()) {
      if (line.stripLeading().startsWith("{")) {
        throw new IllegalArgumentException("JSON starts here; remove what comes before it");
      }
      for (char separator : ",;\t|".toCharArray()) {
        List<String> headings =
            cells(line, separator).stream()
                .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
                .toList();
        if (column(headings, "asn", "as", "origin") >= 0
            && column(headings, "ipprefix", "prefix") >= 0) {
          rows(headings, separator, found);
          if (found.isEmpty()) {
            throw new IllegalArgumentException(
                "no records follow the headings; is the file still being written?");
          }
          return;
        }
      }
    }
    throw new IOException(
        lineNumber == 0
            ? "it is empty"
            : "neither JSON, nor CSV with the headings 'ASN,IP Prefix,Max Length'");
  }

  private static int column(List<String> headings, String... names) {
    return Stream.of(names)
        .mapToInt(headings::indexOf)
        .filter(index -> index >= 0)
        .findFirst()
        .orElse(-1);
  }

  private void rows(List<String> headings, char separator, VrpExport.Builder found)
      throws IOException {
    int asn = column(headings, "asn", "as", "origin");
    int prefix = column(headings, "ipprefix", "prefix");
    int maxLength = column(headings, "maxlength", "maxlen");
    int expires = column(headings, "expires", "notafter");
    if (maxLength < 0) {
      throw new IllegalArgumentException("the column 'Max Length' is missing");
    }
    int needed = 1 + IntStream.of(asn, prefix, maxLength, expires).max().orElseThrow();
    for (String line = nextLine(); line != null; line = nextLine()) {
      List<String> cells = cells(line, separator);
      if (line.startsWith("#") || cells.stream().allMatch(String::isEmpty)) {
        continue;
      }
      if (cells.size() < needed || (!endedWithLineBreak && cells.size() < headings.size())) {
        throw new IllegalArgumentException(
            "has "
                + cells.size()
                + " of "
                + headings.size()
                + " columns; is the file still being written?");
      }
      found.add(
          Fields.vrp(cells.get(prefix), cells.get(maxLength), cells.get(asn)),
          expires < 0 ? Fields.NEVER : Fields.time(cells.get(expires)));
    }
  }

  private @Nullable String nextLine() throws IOException {
    StringBuilder line = new StringBuilder();
    int c = text.read();
    if (c < 0) {
      return null;
    }
    lineNumber++;
    for (; c >= 0 && c != '\n' && c != '\r'; c = text.read()) {
      if (line.append((char) c).length() > LONGEST_LINE) {
        throw new IllegalArgumentException(
            "longer than the limit of " + LONGEST_LINE + " characters");
      }
    }
    endedWithLineBreak = c >= 0;
    text.mark(1);
    if (c == '\r' && text.read() != '\n') {
      text.reset();
    }
    return line.toString().replace('\u00a0', ' ');
  }

  private static List<String> cells(String line, char separator) {
    List<String> cells = new ArrayList<>();
    boolean quoted = false;
    int start = 0;
    for (int i = 0; i <= line.length(); i++) {
      if (i == line.length() || (line.charAt(i) == separator && !quoted)) {
        cells.add(line.substring(start, i).replace("\"", "").strip());
        start = i + 1;
      } else {
        quoted ^= line.charAt(i) == '"';
      }
    }
    return cells;
  }
}
