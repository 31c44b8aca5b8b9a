package org.pathproof.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.pathproof.agent.Analysis;
import org.pathproof.model.Text;

/** Prints warnings to standard error, and if that is a terminal, a line that shows the progress. */
final class ReadingProgress implements Analysis.Observer, AutoCloseable {
  private static final long PAUSE_NANOS = Duration.ofMillis(200).toNanos();
  private static final String ERASE_LINE = "\r\033[K";

  private final PrintWriter err;
  private final boolean terminal = isTerminal();
  private final List<String> warnings = new ArrayList<>();
  private long shownAt = System.nanoTime();
  private boolean showing;

  ReadingProgress(PrintWriter err) {
    this.err = err;
  }

  /** {@code System.console} asks about standard output, which is often a file here. */
  private static boolean isTerminal() {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString();
      return device.startsWith("/dev/pts/") || device.startsWith("/dev/tty");
    } catch (IOException e) {
      return false;
    }
  }

  @Override
  public void warning(String text) {
    close();
    warnings.add(text);
    err.println("pathproof: warning: " + Text.printable(text));
  }

  @Override
  public void progress(Path file, long bytesRead, long fileBytes) {
    if (terminal && System.nanoTime() - shownAt >= PAUSE_NANOS) {
      shownAt = System.nanoTime();
      showing = true;
      err.print(
          ERASE_LINE
              + (fileBytes > 0 ? 100 * bytesRead / fileBytes + "%" : (bytesRead >> 20) + " MiB")
              + " of "
              + Text.printable(String.valueOf(file.getFileName())));
      err.flush();
    }
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  @Override
  public void close() {
    if (showing) {
      err.print(ERASE_LINE);
      err.flush();
      showing = false;
    }
  }
}
