package org.pathproof.bgp.mrt;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pathproof.model.FileKind;
import org.pathproof.model.SavedText;
import org.pathproof.model.Text;

/** Reads MRT or {@code bgpdump -m} text: plain, gzip or bzip2, from a file or a pipe. */
public final class DumpReader {
  private static final Pattern ONE_LINE =
      Pattern.compile("^ *(TABLE_DUMP|BGP)\\w*\\|(\\d+\\|)?(\\d\\d/)?", Pattern.MULTILINE);

  private DumpReader() {}

  /**
   * A damaged or truncated file gives what can be read, and warnings.
   *
   * @throws IOException if the file cannot be opened or is of another kind; it names the file
   */
  public static void read(Path file, DumpListener listener) throws IOException {
    try (ReadAhead source = ReadAhead.open(file, listener)) {
      BufferedInputStream in = new BufferedInputStream(source, Limits.CHUNK_BYTES);
      in.mark(FileKind.SAMPLE_BYTES);
      byte[] start = in.readNBytes(FileKind.SAMPLE_BYTES);
      in.reset();
      Warnings warnings = new Warnings(listener);
      String text = SavedText.decode(start);
      Matcher oneLine = ONE_LINE.matcher(text);
      if (oneLine.find() && FileKind.of(start) == null) {
        if (oneLine.group(3) != null) {
          throw otherKind(file, "the output of 'bgpdump -M', which lacks fields");
        }
        new TextDump(listener, warnings).read(in, source::fault);
      } else if (start.length >= Records.HEADER && Records.isHeader(start, 0)) {
        if (!new MrtDump(listener, warnings).read(in, source::fault)) {
          throw otherKind(file, "MRT without BGP routes");
        }
      } else if (start.length < Records.HEADER && source.fault() != null) {
        throw new IOException(file + ": nothing can be read: " + source.fault());
      } else {
        throw otherKind(
            file, Objects.requireNonNullElseGet(FileKind.of(start), () -> kindOfText(text)));
      }
      warnings.finish();
    }
  }

  private static String kindOfText(String text) {
    return text.contains("TIME: ") && text.contains("TYPE: ")
        ? "the multi-line output of bgpdump"
        : "text that starts with " + Text.quoted(text.strip().lines().findFirst().orElse(""));
  }

  private static IOException otherKind(Path file, String kind) {
    return new IOException(
        file
            + ": it seems to be "
            + kind
            + "; give an MRT file or the output of 'bgpdump -m', plain, gzip or bzip2");
  }
}
