package org.pathproof.checks.locations;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Vrp;

/** AS numbers from the first to the last. */
record AsRange(long first, long last) {
  private static final Pattern NUMBER = Pattern.compile("(?i)(?:ASN? ?)?(\\d{1,10})");

  /** Reads {@code AS65000} or {@code 65000}; negative if it is neither. */
  static long number(String text) {
    Matcher number = NUMBER.matcher(text.strip());
    long asn = number.matches() ? Long.parseLong(number.group(1)) : -1;
    return asn <= Vrp.MAX_ASN ? asn : -1;
  }

  /** One number, or two with a hyphen. */
  static @Nullable AsRange parse(String text) {
    int hyphen = text.indexOf('-');
    return of(
        number(hyphen < 0 ? text : text.substring(0, hyphen)), number(text.substring(hyphen + 1)));
  }

  /** Null if it is no range, or over the limit. */
  static @Nullable AsRange of(long first, long last) {
    return first >= 0
            && first <= last
            && last <= Vrp.MAX_ASN
            && last - first < Limits.ASES_IN_A_RANGE
        ? new AsRange(first, last)
        : null;
  }
}
