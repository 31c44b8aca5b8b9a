package org.pathproof.config;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.model.Text;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.reader.ReaderException;

/**
 * Reads YAML into {@link Setting}s. Scalars stay text, so {@code 10.10} and {@code off} survive.
 */
final class YamlReader {
  private static final int LIMIT_MEGABYTES = 16;

  private final Path file;
  private final YAMLParser parser;
  private final Map<String, Setting.OnReload> marks = new HashMap<>();

  private YamlReader(Path file, YAMLParser parser) {
    this.file = file;
    this.parser = parser;
  }

  static Setting read(Path file) {
    LoaderOptions options = new LoaderOptions();
    options.setCodePointLimit(LIMIT_MEGABYTES << 20);
    String text = TextFile.read(file, LIMIT_MEGABYTES);
    try (YAMLParser parser =
        YAMLFactory.builder().loaderOptions(options).build().createParser(text)) {
      return new YamlReader(file, parser).document();
    } catch (JsonProcessingException e) {
      if (e.getCause() instanceof ReaderException unreadable) {
        String before = text.substring(0, Math.max(0, text.indexOf(unreadable.getCodePoint())));
        throw new ConfigException(
            file,
            1 + (int) before.chars().filter(c -> c == '\n').count(),
            String.format(
                "not valid YAML: the control character U+%04X; remove it",
                unreadable.getCodePoint()));
      }
      if (e.getCause() instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
        if (marked.getProblem().contains("(TAB)")) {
          throw new ConfigException(
              file,
              marked.getProblemMark().getLine() + 1,
              "not valid YAML: a tab is out of place; indent with spaces");
        }
        String context =
            marked.getContextMark() == null
                ? ""
                : " ("
                    + marked.getContext()
                    + " from line "
                    + (marked.getContextMark().getLine() + 1)
                    + ")";
        throw new ConfigException(
            file,
            marked.getProblemMark().getLine() + 1,
            "not valid YAML: "
                + Text.printable(marked.getProblem())
                + context
                + "; check brackets, quotes and indentation");
      }
      throw new ConfigException(
          file,
          e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
          "not valid YAML: " + Text.printable(e.getOriginalMessage()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Setting document() throws IOException {
    Setting root =
        parser.nextToken() == null ? new Setting(file, 1, "", null, marks) : value("", line());
    if (parser.nextToken() != null
        && parser.currentToken() != JsonToken.VALUE_NULL
        && !parser.getText().isEmpty()) {
      throw new ConfigException(
          file, line(), "a second YAML document starts here; remove the '---' before it");
    }
    return root;
  }

  private int line() {
    return parser.currentTokenLocation().getLineNr();
  }

  private Setting value(String key, int line) throws IOException {
    if (parser.isCurrentAlias()) {
      throw new ConfigException(
          file, line, key + ": YAML aliases are not read; write the value out");
    }
    Object content =
        switch (parser.currentToken()) {
          case START_OBJECT -> mapping(key);
          case START_ARRAY -> list(key);
          case VALUE_NULL -> null;
          default -> parser.getText().isBlank() ? null : parser.getText();
        };
    return new Setting(file, line, key, content, marks);
  }

  private Setting.Mapping mapping(String key) throws IOException {
    Map<String, Setting> entries = new LinkedHashMap<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      String name = parser.currentName();
      int line = line();
      parser.nextToken();
      Setting entry = value(Setting.join(key, Text.printable(name)), line);
      Setting earlier = entries.put(name, entry);
      if (earlier != null) {
        throw entry.error("already set on line " + earlier.line() + "; keep one of the two");
      }
    }
    return new Setting.Mapping(entries);
  }

  private Setting.Items list(String key) throws IOException {
    List<Setting> items = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      items.add(value(key + "[" + items.size() + "]", line()));
    }
    return new Setting.Items(items);
  }
}
