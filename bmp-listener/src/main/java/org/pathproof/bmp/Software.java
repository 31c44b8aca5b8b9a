package org.pathproof.bmp;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a router runs, as far as that changes its reports. */
enum Software {
  /** Encodes each route as if sending it back to the neighbour it came from. */
  FRR_BEFORE_10_7,
  FRR,
  OTHER;

  private static final Pattern VERSION = Pattern.compile("(\\d{1,6})(?:\\.(\\d{1,6}))?");
  private static final String FRR_NAME = "FRRouting";

  static Software configured(@Nullable String frrVersion) {
    return frrVersion == null ? OTHER : frr(frrVersion);
  }

  /** From the description in an Initiation message, such as {@code FRRouting 8.4.4}. */
  static Software described(String description) {
    int name = description.indexOf(FRR_NAME);
    return name < 0 ? OTHER : frr(description.substring(name));
  }

  /** An unreadable version counts as old: a path that was not changed seldom starts with our AS. */
  private static Software frr(String version) {
    Matcher numbers = VERSION.matcher(version);
    if (!numbers.find()) {
      return FRR_BEFORE_10_7;
    }
    int major = Integer.parseInt(numbers.group(1));
    int minor = numbers.group(2) == null ? 0 : Integer.parseInt(numbers.group(2));
    return major > 10 || (major == 10 && minor >= 7) ? FRR : FRR_BEFORE_10_7;
  }
}
