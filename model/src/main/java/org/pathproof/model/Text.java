package org.pathproof.model;

/** Makes text from outside safe to put in a log line or on a terminal. */
public final class Text {
  private static final int QUOTED_LIMIT = 120;

  private Text() {}

  /** Escapes line breaks, terminal controls and invisible formatting characters. */
  public static String printable(String text) {
    StringBuilder out = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      // Both halves of a surrogate pair go by the character that they make.
      int whole = Character.isLowSurrogate(c) ? text.codePointBefore(i + 1) : text.codePointAt(i);
      switch (Character.getType(whole)) {
        case Character.CONTROL,
            Character.FORMAT,
            Character.LINE_SEPARATOR,
            Character.PARAGRAPH_SEPARATOR ->
            out.append(String.format("\\u%04x", (int) c));
        default -> out.append(c);
      }
    }
    return out.toString();
  }

  /** Printable, in quotes, and cut short if long. */
  public static String quoted(String text) {
    return "'"
        + printable(text.length() > QUOTED_LIMIT ? text.substring(0, QUOTED_LIMIT) + "..." : text)
        + "'";
  }

  /** Whether it is one or more ASCII digits, and nothing else. */
  public static boolean isDigits(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return !text.isEmpty();
  }
}
