package org.pathproof.api.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page's files. They hold no data, so anyone may have them. */
public final class Page {
  /** Nothing from elsewhere, nothing inline, and no way to turn a string into markup. */
  public static final String CONTENT_SECURITY_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
          + " base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private static final Pattern PATH = Pattern.compile("/page/([a-z-]+\\.(js|css|svg))");
  private static final Map<String, String> TYPES =
      Map.of(
          "js",
          "text/javascript; charset=utf-8",
          "css",
          "text/css; charset=utf-8",
          "svg",
          "image/svg+xml");

  /** A file and its media type. */
  public record File(String type, String text) {}

  private Page() {}

  /** Null if the page has no file at this path of a URL. */
  public static @Nullable File at(String path) {
    if (path.equals("/")) {
      return read("index.html", "text/html; charset=utf-8");
    }
    Matcher name = PATH.matcher(path);
    return name.matches() ? read(name.group(1), requireNonNull(TYPES.get(name.group(2)))) : null;
  }

  private static @Nullable File read(String name, String type) {
    try (InputStream in = Page.class.getResourceAsStream(name)) {
      return in == null ? null : new File(type, new String(in.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
