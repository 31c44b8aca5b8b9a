package org.pathproof.config;

import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pathproof.model.Text;

/** The version of a router's software. One without a third number is the latest of its series. */
public record RouterVersion(int major, int minor, int patch, String text)
    implements Comparable<RouterVersion> {
  private static final Pattern FORM =
      Pattern.compile(
          "v?([0-9]{1,3})(?:\\.([0-9]{1,3})(?:\\.([0-9]{1,3}))?)?(?:[.~+-][A-Za-z0-9.~+_-]*)?");
  private static final Comparator<RouterVersion> ORDER =
      Comparator.comparingInt(RouterVersion::major)
          .thenComparingInt(RouterVersion::minor)
          .thenComparingInt(RouterVersion::patch);

  public static RouterVersion parse(String text) {
    Matcher match = FORM.matcher(text);
    if (!match.matches()) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not a version; write it like \"8.4.4\"");
    }
    return new RouterVersion(
        Integer.parseInt(match.group(1)),
        match.group(2) == null ? 0 : Integer.parseInt(match.group(2)),
        match.group(3) == null ? Integer.MAX_VALUE : Integer.parseInt(match.group(3)),
        text);
  }

  @Override
  public int compareTo(RouterVersion other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return text;
  }
}
