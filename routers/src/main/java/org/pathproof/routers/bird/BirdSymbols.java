package org.pathproof.routers.bird;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pathproof.routers.driver.Literals;

/** The constants, filters, functions and templates of a BIRD configuration. */
final class BirdSymbols {
  private final Map<String, String> constants = new HashMap<>();
  private final Map<String, List<String>> code = new HashMap<>();
  private final Map<String, List<BirdStatement>> templates = new HashMap<>();

  BirdSymbols(List<BirdStatement> config) {
    for (BirdStatement statement : config) {
      if (statement.is("define") && statement.words().size() == 4) {
        constants.put(statement.word(1), value(statement.word(3)));
      } else if ((statement.is("filter") || statement.is("function"))
          && !isOurs(statement.word(1))) {
        code.put(statement.word(1), statement.body());
      } else if ((statement.is("template") || statement.is("protocol"))
          && !statement.word(2).isEmpty()) {
        templates.put(statement.word(2), settings(statement));
      }
    }
  }

  static boolean isOurs(String name) {
    return name.startsWith("pathproof");
  }

  String value(String word) {
    return constants.getOrDefault(word, word);
  }

  /** Those of a protocol's template, and then its own. */
  List<BirdStatement> settings(BirdStatement protocol) {
    List<BirdStatement> settings =
        new ArrayList<>(
            templates.getOrDefault(Literals.after(protocol.words(), "from"), List.of()));
    settings.addAll(BirdStatement.parse(protocol.body()));
    return settings;
  }

  /**
   * The tokens of an import or export clause, with each filter and function that it uses put in its
   * place once.
   */
  List<String> expanded(BirdStatement clause) {
    List<String> tokens = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    Deque<Iterator<String>> open =
        new ArrayDeque<>(List.of(clause.words().iterator(), clause.body().iterator()));
    while (!open.isEmpty()) {
      Iterator<String> innermost = open.getFirst();
      if (!innermost.hasNext()) {
        open.removeFirst();
        continue;
      }
      String token = innermost.next();
      tokens.add(value(token));
      List<String> body = code.get(token);
      if (body != null && seen.add(token)) {
        open.addFirst(body.iterator());
      }
    }
    return tokens;
  }
}
