package org.pathproof.api;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pathproof.config.Values;
import org.pathproof.model.Text;

/** Reads a time that is absolute, or counted back from now. */
final class Moments {
  private static final Pattern AGO = Pattern.compile("(?i)-(.+)|(.+?) ?ago");

  private Moments() {}

  static long parse(String text, long now) {
    if (text.equalsIgnoreCase("now")) {
      return now;
    }
    Matcher ago = AGO.matcher(text);
    try {
      return ago.matches()
          ? now - Values.duration(ago.group(ago.group(1) != null ? 1 : 2)).toMillis()
          : Values.time(text).toEpochMilli();
    } catch (IllegalArgumentException | ArithmeticException e) {
      throw new IllegalArgumentException(
          Text.quoted(text)
              + " is not a time; write it with a zone, like 2030-01-31T18:00Z, or like '10m ago',"
              + " -2h or now",
          e);
    }
  }
}
