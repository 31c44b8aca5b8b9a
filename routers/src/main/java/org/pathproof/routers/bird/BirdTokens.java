package org.pathproof.routers.bird;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pathproof.config.ConfigException;
import org.pathproof.model.Text;
import org.pathproof.routers.driver.Literals;
import org.pathproof.routers.driver.RouterSetup;

/** Splits BIRD's configuration into words, strings and punctuation, and follows its includes. */
final class BirdTokens {
  /** BIRD's own limit. */
  private static final int INCLUDE_DEPTH = 8;

  private static final int MOST_FILES = 100_000;
  private static final Pattern TOKEN =
      Pattern.compile("#[^\\n]*|/\\*|\"[^\"\\n]*\"|'[^'\\n]*'|[\\w.:]+|[=!<>]=|\\S");

  final List<String> tokens = new ArrayList<>();
  final List<String> missingIncludes = new ArrayList<>();
  private int files;

  static List<String> split(String text) {
    List<String> found = new ArrayList<>();
    Matcher token = TOKEN.matcher(text);
    int from = 0;
    while (token.find(from)) {
      from = token.end();
      if (token.group().equals("/*")) {
        int end = text.indexOf("*/", from);
        from = end < 0 ? text.length() : end + 2;
      } else if (!token.group().startsWith("#")) {
        found.add(token.group());
      }
    }
    return found;
  }

  static String unquoted(String token) {
    return token.replaceAll("^[\"']|[\"']$", "");
  }

  BirdTokens(Path file, String text) {
    add(file, text, 0);
  }

  private void add(Path file, String text, int depth) {
    if (depth > INCLUDE_DEPTH || ++files > MOST_FILES) {
      throw new ConfigException(
          file
              + ": includes are nested more than "
              + INCLUDE_DEPTH
              + " deep, or name more than "
              + MOST_FILES
              + " files");
    }
    List<String> own = split(text);
    int next = 0;
    while (next < own.size()) {
      if (own.get(next).equals("include") && Literals.at(own, next + 2).equals(";")) {
        for (Path included : matching(file, unquoted(own.get(next + 1)))) {
          add(included, RouterSetup.textOf(included), depth + 1);
        }
        next += 3;
      } else {
        tokens.add(own.get(next++));
      }
    }
  }

  private List<Path> matching(Path includer, String pattern) {
    try {
      Path whole = includer.toAbsolutePath().resolveSibling(pattern);
      List<Path> found = List.of(requireNonNull(whole.getRoot()));
      for (Path part : whole) {
        List<Path> deeper = new ArrayList<>();
        for (Path folder : found) {
          deeper.addAll(children(folder, part.toString()));
        }
        found = deeper;
      }
      if (!isWildcard(pattern) && !Files.exists(whole)) {
        missingIncludes.add(whole.toString());
      }
      return found.stream().filter(Files::isRegularFile).sorted().toList();
    } catch (IOException | IllegalArgumentException e) {
      throw new ConfigException(
          includer + ": cannot include " + Text.quoted(pattern) + ": " + e.getMessage());
    }
  }

  private static List<Path> children(Path folder, String name) throws IOException {
    if (!isWildcard(name)) {
      return List.of(folder.resolve(name));
    }
    List<Path> children = new ArrayList<>();
    if (Files.isDirectory(folder)) {
      try (DirectoryStream<Path> entries = Files.newDirectoryStream(folder, name)) {
        entries.forEach(children::add);
      }
    }
    return children;
  }

  private static boolean isWildcard(String name) {
    return name.chars().anyMatch(c -> c == '*' || c == '?' || c == '[');
  }
}
