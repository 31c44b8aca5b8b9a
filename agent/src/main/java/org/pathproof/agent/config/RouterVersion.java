package org.pathproof.agent.config;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pathproof.model.Text;

/** The version of a router's software. Only the first two numbers matter. */
public record RouterVersion(int major, int minor, String text) {
  private static final Pattern FORM =
      Pattern.compile("v?([0-9]{1,3})(?:\\.([0-9]{1,3}))?(?:[.~+-][A-Za-z0-9.~+_-]*)?");

  public static RouterVersion parse(String text) {
    Matcher match = FORM.matcher(text);
    if (!match.matches()) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not a version; write it like \"8.4.4\"");
    }
    return new RouterVersion(
        Integer.parseInt(match.group(1)),
        match.group(2) == null ? 0 : Integer.parseInt(match.group(2)),
        text);
  }

  public boolean atLeast(int otherMajor, int otherMinor) {
    return major > otherMajor || (major == otherMajor && minor >= otherMinor);
  }

  @Override
  public String toString() {
    return text;
  }
}
