package org.pathproof.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PushbackInputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/**
 * Text as an editor or spreadsheet saves it: UTF-8 or UTF-16, with or without a byte order mark.
 */
public final class SavedText {
  private static final int MARK = 0xfeff;

  private SavedText() {}

  /** Goes by the first two bytes. Without a mark, UTF-16 shows by the zero in an ASCII letter. */
  public static Charset charsetOf(byte[] start) {
    if (start.length < 2) {
      return UTF_8;
    }
    if ((start[0] == (byte) 0xff && start[1] == (byte) 0xfe) || start[1] == 0) {
      return StandardCharsets.UTF_16LE;
    }
    return (start[0] == (byte) 0xfe && start[1] == (byte) 0xff) || start[0] == 0
        ? StandardCharsets.UTF_16BE
        : UTF_8;
  }

  /** Skips the mark. Bytes that are not text read as U+FFFD. */
  public static BufferedReader reader(InputStream bytes) throws IOException {
    PushbackInputStream in = new PushbackInputStream(bytes, 2);
    byte[] start = in.readNBytes(2);
    in.unread(start);
    BufferedReader text = new BufferedReader(new InputStreamReader(in, charsetOf(start)));
    text.mark(1);
    if (text.read() != MARK) {
      text.reset();
    }
    return text;
  }

  /** The same for a whole file. */
  public static String decode(byte[] bytes) {
    String text = new String(bytes, charsetOf(bytes));
    return text.indexOf(MARK) == 0 ? text.substring(1) : text;
  }
}
