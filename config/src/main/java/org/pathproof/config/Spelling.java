package org.pathproof.config;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** Suggests the word that was probably meant. */
final class Spelling {
  private Spelling() {}

  static String advice(String written, List<String> known) {
    String word = written.toLowerCase(Locale.ROOT);
    String nearest =
        Collections.min(known, Comparator.comparingInt(candidate -> distance(word, candidate)));
    return distance(word, nearest) <= Math.max(1, nearest.length() / 3)
        ? "did you mean '" + nearest + "'?"
        : "choose from " + String.join(", ", known);
  }

  /** The fewest insertions, deletions, replacements and swaps of adjacent letters. */
  private static int distance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        int replaced = edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        edits[i][j] = Math.min(replaced, 1 + Math.min(edits[i - 1][j], edits[i][j - 1]));
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          edits[i][j] = Math.min(edits[i][j], 1 + edits[i - 2][j - 2]);
        }
      }
    }
    return edits[from.length()][to.length()];
  }
}
