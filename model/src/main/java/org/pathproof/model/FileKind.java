package org.pathproof.model;

import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names a file by its first bytes, for a message about one that is not of the kind wanted. */
public final class FileKind {
  /** Enough to tell. */
  public static final int SAMPLE_BYTES = 8192;

  private static final Map<String, String> BY_HEX =
      Map.of(
          "504b0304.*", "a zip archive or a spreadsheet",
          "d0cf11e0.*", "a spreadsheet or other Office file",
          "fd377a585a00.*", "packed with xz",
          "28b52ffd.*", "packed with zstd",
          "04224d18.*", "packed with lz4",
          "1f8b08.*|425a68.*", "packed more than once",
          "(a1b2c3d4|d4c3b2a1|a1b23c4d|4d3cb2a1|0a0d0d0a).*", "a packet capture (pcap)",
          "0[34]0000....0[0-6].*", "a BMP stream",
          "25504446.*", "a PDF document",
          ".{514}7573746172.*", "a tar archive");

  private FileKind() {}

  /** Words to follow "it seems to be"; null for text of no particular kind. */
  public static @Nullable String of(byte[] start) {
    String hex = HexFormat.of().formatHex(start);
    for (Map.Entry<String, String> kind : BY_HEX.entrySet()) {
      if (hex.matches(kind.getKey())) {
        return kind.getValue();
      }
    }
    String text = SavedText.decode(start).strip();
    if (text.isEmpty()) {
      return "empty";
    }
    if (text.chars().filter(c -> c < ' ' && !Character.isWhitespace(c)).count() * 50
        > text.length()) {
      return "binary data of an unknown kind";
    }
    return switch (text.charAt(0)) {
      case '{', '[' -> "JSON";
      case '<' -> text.toLowerCase(Locale.ROOT).contains("html") ? "an HTML page" : "XML";
      default -> null;
    };
  }
}
