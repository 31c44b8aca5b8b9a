package org.pathproof.checks.locations;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.Location;
import org.pathproof.model.Lines;
import org.pathproof.model.Text;

/** A table of ASes with coordinates or countries, as people and spreadsheets save it. */
final class Table {
  private static final Pattern NUMBER =
      Pattern.compile("[+\u2212-]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][+-]?\\d{1,2})?");
  private static final Pattern THOUSANDS = Pattern.compile("[1-9]\\d{0,2}([.,])\\d{3}");

  /** Regions, countries that no longer exist, and the marks of geolocation databases. */
  private static final Set<String> NO_COUNTRY =
      Set.of("EU", "AP", "ZZ", "XX", "AN", "CS", "SU", "YU", "A1", "A2", "A3", "O1");

  private final Gazetteer gazetteer;
  private final Found found;
  private @Nullable Columns columns;
  private @Nullable Columns hinted;
  private char separator;
  private List<String> heading = List.of();
  private int titles;

  Table(Gazetteer gazetteer, Found found) {
    this.gazetteer = gazetteer;
    this.found = found;
  }

  void read(Lines lines) throws IOException {
    for (String line = lines.next(); line != null; line = lines.next()) {
      long number = lines.number();
      try {
        if (!line.strip().startsWith("#")) {
          row(wholeRow(line, lines), number);
        } else if (columns == null) {
          commentedHeading(line.strip().substring(1));
        }
      } catch (IllegalArgumentException e) {
        throw new IOException("line " + number + ": " + e.getMessage(), e);
      }
    }
  }

  /** A heading in a comment may reorder the columns as well. Prose is no heading. */
  private void commentedHeading(String comment) {
    List<String> cells = Cells.split(comment.strip(), Cells.separator(comment));
    if (Columns.namesAll(cells)) {
      hinted = Columns.ofHeading(cells);
    }
  }

  private static String wholeRow(String first, Lines lines) throws IOException {
    String row = first;
    while (row.length() <= Limits.LINE_CHARS && Cells.isOpen(row)) {
      String more = lines.next();
      if (more == null) {
        throw new IllegalArgumentException("a quote is never closed");
      }
      row = row + " " + more;
    }
    if (row.length() > Limits.LINE_CHARS) {
      throw new IllegalArgumentException(
          "the row is longer than the limit of " + Limits.LINE_CHARS + " characters");
    }
    return row;
  }

  private void row(String row, long number) throws IOException {
    separator = columns == null ? Cells.separator(row) : separator;
    List<String> cells = Cells.split(row, separator);
    if (cells.isEmpty() || row.isBlank() || (columns != null && cells.equals(heading))) {
      return;
    }
    if (columns == null && !startsTheData(cells)) {
      return;
    }
    Columns layout = requireNonNull(columns);
    if (cells.size() > layout.width()) {
      throw new IllegalArgumentException(
          "the row has "
              + cells.size()
              + " cells, but at most "
              + layout.width()
              + " are expected; name further columns in a heading row, and write decimals with a"
              + " point");
    }
    String as = cell(cells, layout.asn());
    long asn = AsRange.number(as);
    if (asn < 0) {
      throw new IllegalArgumentException(
          Text.quoted(as) + " is not an AS number; write it like AS65000 or 65000");
    }
    found.addSite(asn, site(cells, layout), number);
  }

  /** Learns the columns from a heading or from the first row of data. Anything else is a title. */
  private boolean startsTheData(List<String> cells) {
    boolean hasAs = AsRange.number(cells.get(0)) >= 0;
    String second = cell(cells, 1);
    boolean isCountry =
        !isNumber(second) && (second.length() == 2 || gazetteer.countryCode(second) != null);
    if ((hasAs
            && (isCountry || isNumber(second) || (separator != Cells.SPACES && cells.size() > 1)))
        || (isNumber(second) && isNumber(cell(cells, 2)))) {
      if (heading.size() > 2 && hinted == null) {
        found.note(
            "the heading "
                + Text.quoted(String.join(", ", heading))
                + " is not understood, so the columns are taken as AS, "
                + (isCountry ? "country" : "latitude, longitude, uncertainty"));
      }
      columns = hinted != null ? hinted : isCountry ? Columns.COUNTRIES : Columns.COORDINATES;
      return true;
    }
    boolean isProse = separator == Cells.SPACES && !Columns.namesAll(cells);
    columns = isProse ? null : Columns.ofHeading(cells);
    heading = isProse ? List.of() : cells;
    if (columns == null && ++titles > Limits.TITLE_ROWS) {
      throw new IllegalArgumentException(
          "no row so far is like 'AS65000,52.37,4.90' or 'AS65000,NL', and this is neither whois"
              + " text nor an RIR delegated file");
    }
    return false;
  }

  private @Nullable Location site(List<String> cells, Columns layout) {
    String latitude = cell(cells, layout.latitude());
    String longitude = cell(cells, layout.longitude());
    if (layout.country() != Columns.NONE && latitude.isEmpty() && longitude.isEmpty()) {
      return country(cell(cells, layout.country()));
    }
    return Circles.point(
        number("latitude", latitude, -90, 90),
        number("longitude", longitude, -180, 180),
        radius(cell(cells, layout.radius()), latitude + longitude));
  }

  private static double radius(String text, String coordinates) {
    Matcher thousands = THOUSANDS.matcher(text);
    if (thousands.matches() && !coordinates.contains(thousands.group(1))) {
      throw new IllegalArgumentException(
          "the uncertainty "
              + Text.quoted(text)
              + " can be read two ways; write it without a thousands mark");
    }
    return text.isEmpty()
        ? Circles.DEFAULT_RADIUS_KM
        : number("uncertainty in km", text, 0, 20_000);
  }

  private @Nullable Location country(String text) {
    Location country = gazetteer.country(text);
    if (country == null && !NO_COUNTRY.contains(text.toUpperCase(Locale.ROOT))) {
      throw new IllegalArgumentException(
          Text.quoted(text)
              + " is not a country; write its two-letter code, or ZZ if it is unknown");
    }
    return country;
  }

  private static double number(String name, String text, int least, int most) {
    double value =
        isNumber(text)
            ? Double.parseDouble(text.replace(',', '.').replace('\u2212', '-'))
            : Double.NaN;
    if (Double.isNaN(value) || value < least || value > most) {
      throw new IllegalArgumentException(
          "the "
              + name
              + " is "
              + Text.quoted(text)
              + ", but must be a number from "
              + least
              + " to "
              + most
              + "; mend it, or name the columns in a heading row");
    }
    return value;
  }

  private static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  private static String cell(List<String> cells, int column) {
    return column >= 0 && column < cells.size() ? cells.get(column) : "";
  }
}
