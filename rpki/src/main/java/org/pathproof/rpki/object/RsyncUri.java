package org.pathproof.rpki.object;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pathproof.model.Text;

/** An rsync URI whose parts are safe as file names and as arguments of a program. */
public record RsyncUri(String host, int port, String path) {
  private static final int DEFAULT_PORT = 873;
  private static final int MAX_LENGTH = 2048;
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)rsync://([a-z0-9][a-z0-9.-]*|\\[[0-9a-f:]+])(?::(\\d{1,5}))?/(\\w[\\w.+=~@,:/-]*)");

  public static RsyncUri parse(String text) throws BadObjectException {
    Matcher parts = FORM.matcher(text);
    if (text.length() > MAX_LENGTH
        || !parts.matches()
        || parts.group(3).contains("//")
        || Stream.of(parts.group(3).split("/", -1))
            .anyMatch(s -> s.equals(".") || s.equals(".."))) {
      throw new BadObjectException(
          Text.quoted(text) + " is not a plain URI of the form rsync://HOST/MODULE/PATH");
    }
    return new RsyncUri(
        parts.group(1).toLowerCase(Locale.ROOT),
        parts.group(2) == null ? DEFAULT_PORT : Integer.parseInt(parts.group(2)),
        parts.group(3));
  }

  /** Takes this as a folder. */
  public RsyncUri resolve(String name) throws BadObjectException {
    return parse(this + (path.endsWith("/") ? "" : "/") + name);
  }

  public RsyncUri module() {
    return new RsyncUri(host, port, path.split("/", -1)[0] + "/");
  }

  public String name() {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** Its place in a local copy of repositories. */
  public Path under(Path folder) {
    return folder.resolve(host).resolve(path);
  }

  @Override
  public String toString() {
    return "rsync://" + host + (port == DEFAULT_PORT ? "" : ":" + port) + "/" + path;
  }
}
