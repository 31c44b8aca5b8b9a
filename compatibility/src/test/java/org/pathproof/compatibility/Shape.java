package org.pathproof.compatibility;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The names in an answer, each with the types and the quoted words that it had. A later release may
 * add names and words, but no type.
 */
final class Shape {
  static final String ABSENT = "absent";

  /** They say nothing of what a field holds. */
  private static final Set<String> EMPTY = Set.of("null", ABSENT);

  private final Map<String, Set<String>> traits = new TreeMap<>();

  static Shape parse(String text) {
    Shape shape = new Shape();
    for (String line : text.lines().toList()) {
      String[] parts = line.split(": ", 2);
      Stream.of(parts[1].split(" \\| ", -1)).forEach(trait -> shape.add(parts[0], trait));
    }
    return shape;
  }

  void add(String name, String trait) {
    traits.computeIfAbsent(name, key -> new TreeSet<>()).add(trait);
  }

  void addWord(String name, String word) {
    add(name, '"' + word + '"');
  }

  List<String> breachesIn(Shape today) {
    List<String> breaches = new ArrayList<>();
    if (traits.isEmpty()) {
      breaches.add("nothing is recorded");
    }
    traits.forEach(
        (name, before) -> {
          Set<String> now = today.traits.get(name);
          if (now == null) {
            breaches.add(name + " is gone");
          } else if (!isKept(before, now)) {
            breaches.add(name + " was " + before + " and is now " + now);
          }
        });
    return breaches;
  }

  private static boolean isKept(Set<String> before, Set<String> now) {
    if (EMPTY.containsAll(before)) {
      return before.contains(ABSENT) || !now.contains(ABSENT);
    }
    return before.stream().allMatch(trait -> EMPTY.contains(trait) || now.contains(trait))
        && now.stream().allMatch(trait -> trait.startsWith("\"") || before.contains(trait));
  }

  @Override
  public String toString() {
    return traits.entrySet().stream()
        .map(entry -> entry.getKey() + ": " + String.join(" | ", entry.getValue()))
        .collect(Collectors.joining("\n"));
  }
}
