package org.pathproof.model;

import java.io.IOException;
import java.io.Reader;
import org.jspecify.annotations.Nullable;

/** Reads lines that end in LF, CRLF or CR, and holds no more of one than a limit. */
public final class Lines {
  private final Reader text;
  private final int limit;
  private final char[] buffer = new char[8192];
  private final StringBuilder line = new StringBuilder();
  private int at;
  private int end;
  private boolean afterReturn;
  private boolean ended;
  private long number;

  public Lines(Reader text, int limit) {
    this.text = text;
    this.limit = limit;
  }

  /** Null at the end. A line over the limit is cut to one character more than the limit. */
  public @Nullable String next() throws IOException {
    line.setLength(0);
    ended = false;
    while (!ended && fill()) {
      if (afterReturn && buffer[at] == '\n') {
        at++;
      }
      afterReturn = false;
      int from = at;
      while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
        at++;
      }
      line.append(buffer, from, Math.min(at - from, limit + 1 - line.length()));
      if (at < end) {
        afterReturn = buffer[at++] == '\r';
        ended = true;
      }
    }
    if (!ended && line.isEmpty()) {
      return null;
    }
    number++;
    return line.toString();
  }

  private boolean fill() throws IOException {
    if (at == end) {
      at = 0;
      end = Math.max(0, text.read(buffer));
    }
    return at < end;
  }

  /** Of the last line, counted from 1. */
  public long number() {
    return number;
  }

  /** Whether the last line had a line ending. */
  public boolean wasEnded() {
    return ended;
  }
}
