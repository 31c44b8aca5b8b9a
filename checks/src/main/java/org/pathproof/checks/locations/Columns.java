package org.pathproof.checks.locations;

import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;

/** Where a table has each value, or {@link #NONE}; a row may have up to {@code width} cells. */
record Columns(int asn, int latitude, int longitude, int radius, int country, int width) {
  static final int NONE = -1;
  static final Columns COORDINATES = new Columns(0, 1, 2, 3, NONE, 4);
  static final Columns COUNTRIES = new Columns(0, NONE, NONE, NONE, 1, Integer.MAX_VALUE);

  private static final String AS = "as|asn|asno|asnum|asnumber|autnum|autonomoussystem(number)?";
  private static final String LATITUDE = "(lat|latitude)(deg|degrees)?";
  private static final String LONGITUDE = "(lon|long|lng|longitude)(deg|degrees)?";
  private static final String COUNTRY = "cc|country(iso)?(code)?";
  private static final String RADIUS = "(uncertainty|radius|accuracy|accuracyradius)";
  private static final String RADIUS_KM = RADIUS + "(km|inkm)?|km";

  /** Null if this is not a heading row. */
  static @Nullable Columns ofHeading(List<String> cells) {
    List<String> names = names(cells);
    int asn = find(names, AS);
    int latitude = find(names, LATITUDE);
    int longitude = find(names, LONGITUDE);
    int country = find(names, COUNTRY);
    boolean hasPoint = latitude != NONE && longitude != NONE;
    if (!hasPoint && (asn == NONE || (country == NONE && latitude == NONE && longitude == NONE))) {
      return null;
    }
    if (asn == NONE || (!hasPoint && country == NONE)) {
      throw new IllegalArgumentException(
          "the heading must name the columns AS, latitude and longitude, or AS and country");
    }
    int radius = find(names, RADIUS_KM);
    int otherUnit = find(names, RADIUS + ".+");
    if (radius == NONE && otherUnit != NONE) {
      throw new IllegalArgumentException(
          "the unit of "
              + Text.quoted(cells.get(otherUnit))
              + " is not known; give 'uncertainty' in km");
    }
    return new Columns(
        asn,
        hasPoint ? latitude : NONE,
        hasPoint ? longitude : NONE,
        radius,
        country,
        cells.size());
  }

  /** Whether each cell is a known column's name, as is never so in prose. */
  static boolean namesAll(List<String> cells) {
    return names(cells).stream()
        .allMatch(
            name -> name.matches(String.join("|", AS, LATITUDE, LONGITUDE, COUNTRY, RADIUS_KM)));
  }

  private static List<String> names(List<String> cells) {
    return cells.stream()
        .map(cell -> cell.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
        .toList();
  }

  private static int find(List<String> names, String pattern) {
    return IntStream.range(0, names.size())
        .filter(i -> names.get(i).matches(pattern))
        .findFirst()
        .orElse(NONE);
  }
}
