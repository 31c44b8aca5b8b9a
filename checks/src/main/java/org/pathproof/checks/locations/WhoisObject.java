package org.pathproof.checks.locations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.Location;

/** The attributes of one whois object, ARIN's or RPSL, that say what and where it is. */
final class WhoisObject {
  private static final Set<String> KEPT =
      Set.of(
          "aut-num",
          "asnumber",
          "ashandle",
          "organisation",
          "orgid",
          "org",
          "organization",
          "nethandle",
          "country",
          "stateprov",
          "geoloc",
          "city");
  private static final Set<String> ADDRESS = Set.of("address", "descr");
  private static final Pattern GEOLOC =
      Pattern.compile("([+-]?\\d+(?:\\.\\d+)?)[ ,\\t]+([+-]?\\d+(?:\\.\\d+)?)");
  private static final Pattern HANDLE = Pattern.compile(".*\\(([^()]+)\\)");

  /** Also a state, and the end of another's name. */
  private static final Set<String> AMBIGUOUS_NAMES = Set.of("georgia", "jersey");

  final long line;
  private final Map<String, String> values = new HashMap<>();
  private final List<String> address = new ArrayList<>();
  private String lastKey = "";

  WhoisObject(long line) {
    this.line = line;
  }

  void add(String text) {
    boolean continues = Character.isWhitespace(text.charAt(0)) || text.charAt(0) == '+';
    int from = continues ? 0 : text.indexOf(':');
    if (!continues) {
      lastKey = text.substring(0, Math.max(0, from)).toLowerCase(Locale.ROOT).replace("/", "");
    }
    int comment = text.indexOf('#', from + 1);
    String value = text.substring(from + 1, comment < 0 ? text.length() : comment).strip();
    if (value.isEmpty()) {
      return;
    }
    if (KEPT.contains(lastKey)) {
      values.putIfAbsent(lastKey, value);
    } else if (ADDRESS.contains(lastKey) && address.size() < Limits.ADDRESS_LINES) {
      address.add(value);
    }
  }

  private String first(String... keys) {
    return Arrays.stream(keys).map(values::get).filter(Objects::nonNull).findFirst().orElse("");
  }

  /** Empty unless this is an AS. */
  String ases() {
    return first("aut-num", "asnumber", "ashandle");
  }

  boolean isRpsl() {
    return values.containsKey("aut-num");
  }

  /** Empty unless this is an organisation. */
  String ownHandle() {
    return values.containsKey("nethandle")
        ? ""
        : first("organisation", "orgid").toUpperCase(Locale.ROOT);
  }

  /** Of an AS's organisation; may be empty. */
  String holderHandle() {
    Matcher named = HANDLE.matcher(first("organization"));
    return (named.matches() ? named.group(1) : first("org", "orgid")).toUpperCase(Locale.ROOT);
  }

  /** The code of the stated country, or of the one that ends the address. */
  @Nullable String country(Gazetteer gazetteer) {
    if (values.containsKey("country") || address.isEmpty()) {
      return gazetteer.countryCode(first("country"));
    }
    String last = address.get(address.size() - 1);
    String end = last.substring(last.lastIndexOf(',') + 1).strip();
    // In "Chicago, IL" the two letters are no country.
    boolean doubtful = end.length() <= 2 || AMBIGUOUS_NAMES.contains(end.toLowerCase(Locale.ROOT));
    return gazetteer.countryCode(doubtful ? last : end);
  }

  @Nullable Location location(Gazetteer gazetteer, @Nullable String country) {
    Matcher geoloc = GEOLOC.matcher(first("geoloc"));
    if (geoloc.matches()) {
      Location point =
          Circles.point(
              Double.parseDouble(geoloc.group(1)),
              Double.parseDouble(geoloc.group(2)),
              Circles.DEFAULT_RADIUS_KM);
      if (point != null && Math.abs(point.latitude()) <= 90 && Math.abs(point.longitude()) <= 180) {
        return point;
      }
    }
    return country == null
        ? null
        : gazetteer.find(
            country,
            first("stateprov"),
            values.containsKey("city") ? List.of(first("city")) : address);
  }
}
