package org.pathproof.config;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.pathproof.model.SavedText;

/** Reads a text file however an editor or spreadsheet saved it: UTF-8 or UTF-16, any line ends. */
public final class TextFile {
  private TextFile() {}

  public static String read(Path file, int limitMegabytes) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes((limitMegabytes << 20) + 1);
    } catch (NoSuchFileException e) {
      throw new ConfigException(file + ": no such file");
    } catch (AccessDeniedException e) {
      throw new ConfigException(file + ": no permission to read it");
    } catch (IOException e) {
      throw new ConfigException(file + ": cannot read it: " + e.getMessage());
    }
    if (bytes.length > limitMegabytes << 20) {
      throw new ConfigException(file + ": larger than the limit of " + limitMegabytes + " MiB");
    }
    CharBuffer text = CharBuffer.allocate(bytes.length);
    Charset charset = SavedText.charsetOf(bytes);
    boolean damaged = charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
    String decoded = text.flip().toString().replace("\r\n", "\n").replace('\r', '\n');
    if (damaged) {
      int line = 1 + (int) decoded.chars().filter(c -> c == '\n').count();
      throw new ConfigException(
          file, line, "this is not " + charset + " text; save the file as UTF-8");
    }
    return decoded.replace("\ufeff", "").replace('\u00a0', ' ');
  }
}
