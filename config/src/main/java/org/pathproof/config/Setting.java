package org.pathproof.config;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Text;

/**
 * One place in the configuration file, which may be empty.
 *
 * @param content a {@link Mapping}, {@link Items}, a string, or null where nothing is written
 * @param marks what a reload does with the settings of the file that have said so, by key
 */
record Setting(
    Path file, int line, String key, @Nullable Object content, Map<String, OnReload> marks) {
  /** Without a mark, a change to a setting restarts the agent from its stored state. */
  enum OnReload {
    APPLIED,
    RESTARTS_IF_FILE_CHANGED
  }

  record Mapping(Map<String, Setting> entries) {}

  record Items(List<Setting> items) {}

  static String join(String parent, String name) {
    return parent.isEmpty() ? name : parent + "." + name;
  }

  ConfigException error(String problem) {
    return new ConfigException(file, line, key.isEmpty() ? problem : key + ": " + problem);
  }

  /** Says that a running agent takes a change to this setting, and to all under it. */
  Setting reloads() {
    marks.put(key, OnReload.APPLIED);
    return this;
  }

  /** Says that a renewed file counts as a change to this setting. */
  Setting namesFileReadAtStart() {
    marks.put(key, OnReload.RESTARTS_IF_FILE_CHANGED);
    return this;
  }

  boolean isSet() {
    return content != null;
  }

  boolean isOff() {
    return content instanceof String text
        && Stream.of("off", "false", "no").anyMatch(text::equalsIgnoreCase);
  }

  /** Checks that this is a mapping, or empty, with no keys but these. */
  Setting withKeys(String... known) {
    if (content instanceof Mapping mapping) {
      mapping
          .entries()
          .forEach(
              (name, entry) -> {
                if (!List.of(known).contains(name)) {
                  throw entry.error("unknown key; " + Spelling.advice(name, List.of(known)));
                }
              });
    } else if (content != null) {
      throw error("expected 'key: value' pairs here, with the keys " + String.join(", ", known));
    }
    return this;
  }

  Setting get(String name) {
    Setting entry = content instanceof Mapping mapping ? mapping.entries().get(name) : null;
    return entry != null ? entry : new Setting(file, line, join(key, name), null, marks);
  }

  List<Setting> items() {
    if (content instanceof Items list) {
      return list.items();
    }
    if (content != null) {
      throw error("expected a list; start each item with '- ', or write [first, second]");
    }
    return List.of();
  }

  /** The parser reports a bad value by an {@link IllegalArgumentException}. */
  <T> @Nullable T optional(Function<String, T> parser) {
    if (content == null) {
      return null;
    }
    if (!(content instanceof String text)) {
      throw error(
          "expected a single value, not a list or mapping; put quotes around a value with"
              + " brackets");
    }
    try {
      return parser.apply(text.strip());
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  <T> T or(String fallback, Function<String, T> parser) {
    T value = optional(parser);
    return value != null ? value : parser.apply(fallback);
  }

  <T> T required(String example, Function<String, T> parser) {
    T value = optional(parser);
    if (value == null) {
      throw error(
          "missing; add a line like '"
              + key.substring(key.lastIndexOf('.') + 1)
              + ": "
              + example
              + "'");
    }
    return value;
  }

  /** A path that is relative to the configuration file. */
  Path resolve(String path) {
    return file.toAbsolutePath().resolveSibling(path).normalize();
  }

  /** Like {@link #resolve}, for a file that must be there. */
  Path existingFile(String path) {
    Path resolved = resolve(path);
    if (!Files.isReadable(resolved) || Files.isDirectory(resolved)) {
      throw new IllegalArgumentException(
          "cannot read the file "
              + Text.printable(resolved.toString())
              + "; relative paths start at the configuration file");
    }
    return resolved;
  }
}
