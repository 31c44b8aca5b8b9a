package org.pathproof.agent.config;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Suggests the word that was probably meant. */
final class Spelling {
  private Spelling() {}

  static String advice(String written, List<String> known) {
    String word = written.toLowerCase(Locale.ROOT);
    String nearest =
        Collections.min(known, Comparator.comparingInt(candidate -> distance(word, candidate)));
    return distance(word, nearest) <= Math.max(2, nearest.length() / 3)
        ? "did you mean '" + nearest + "'?"
        : "choose from " + String.join(", ", known);
  }

  /** Levenshtein's. */
  private static int distance(String from, String to) {
    int[] row = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 1; i <= from.length(); i++) {
      int diagonal = row[0];
      row[0] = i;
      for (int j = 1; j <= to.length(); j++) {
        int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, 1 + Math.min(row[j], row[j - 1]));
      }
    }
    return row[to.length()];
  }
}
