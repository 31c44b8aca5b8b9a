package org.pathproof.routers.bird;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.pathproof.routers.driver.Literals;

/** A statement of BIRD's configuration: its words, and the tokens between its braces. */
record BirdStatement(List<String> words, List<String> body) {
  static List<BirdStatement> parse(List<String> tokens) {
    List<BirdStatement> statements = new ArrayList<>();
    int start = 0;
    int next = 0;
    while (next < tokens.size()) {
      String token = tokens.get(next);
      List<String> words = tokens.subList(start, next);
      // Filters and functions may declare variables before their brace.
      boolean declaring =
          Literals.startsWith(words, "function") || Literals.startsWith(words, "filter");
      if (token.equals("{")) {
        int end = closing(tokens, next);
        statements.add(new BirdStatement(words, tokens.subList(next + 1, end)));
        start = next = end + 1;
      } else if (token.equals(";") && !declaring) {
        if (!words.isEmpty()) {
          statements.add(new BirdStatement(words, List.of()));
        }
        start = ++next;
      } else {
        next++;
      }
    }
    return statements;
  }

  /** Where the brace at {@code open} closes; the end if it never does. */
  private static int closing(List<String> tokens, int open) {
    int depth = 0;
    for (int i = open; i < tokens.size(); i++) {
      depth += tokens.get(i).equals("{") ? 1 : tokens.get(i).equals("}") ? -1 : 0;
      if (depth == 0) {
        return i;
      }
    }
    return tokens.size();
  }

  boolean is(String... first) {
    return Literals.startsWith(words, first);
  }

  String word(int index) {
    return Literals.at(words, index);
  }

  /** A switch is on unless it is followed by a word that means off. */
  boolean isOn() {
    return !Set.of("off", "no", "0").contains(words.get(words.size() - 1));
  }
}
