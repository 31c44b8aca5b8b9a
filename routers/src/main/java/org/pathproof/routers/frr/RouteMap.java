package org.pathproof.routers.frr;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.routers.driver.Literals;
import org.pathproof.routers.driver.Session;

/** The entries of one of FRR's route-maps, by sequence number. */
record RouteMap(NavigableMap<Long, Entry> entries) {
  static final String OURS = "PATHPROOF";

  /** Each clause is a line, with single spaces. */
  record Entry(boolean permits, Set<String> clauses) {
    Stream<String> arguments(String keywords) {
      return clauses.stream()
          .filter(clause -> clause.startsWith(keywords + " "))
          .map(clause -> clause.substring(keywords.length() + 1));
    }

    boolean matchesRpkiState() {
      return arguments("match rpki").findAny().isPresent();
    }

    boolean goesOn() {
      return clauses.stream()
          .anyMatch(clause -> clause.startsWith("on-match") || clause.startsWith("continue"));
    }
  }

  boolean deniesByRpkiState() {
    return entries.values().stream()
        .anyMatch(entry -> !entry.permits() && entry.matchesRpkiState());
  }

  boolean matchesRpkiState() {
    return entries.values().stream().anyMatch(Entry::matchesRpkiState);
  }

  /** Whether the entries that accept a route call ours, directly or through another. */
  Session.Calls calls(Map<String, RouteMap> all) {
    boolean some = false;
    boolean missed = false;
    for (Entry entry : entries.values()) {
      if (!entry.permits()) {
        continue;
      }
      boolean calls =
          withCalled(Stream.of(entry), all).anyMatch(one -> one.clauses().contains("call " + OURS));
      if (calls && !missed && entry.arguments("match").findAny().isEmpty()) {
        return Session.Calls.ALL;
      }
      some |= calls;
      missed |= !calls && !entry.goesOn();
    }
    return !some ? Session.Calls.NONE : missed ? Session.Calls.SOME : Session.Calls.ALL;
  }

  /** The one local preference that accepted routes get; null if there are several. */
  @Nullable Long preference(long fallback, Map<String, RouteMap> all) {
    Set<String> values = new HashSet<>();
    boolean settled = false;
    for (Entry entry : entries.values()) {
      if (entry.permits()) {
        List<String> set =
            withCalled(Stream.of(entry), all)
                .flatMap(one -> one.arguments("set local-preference"))
                .toList();
        values.addAll(
            set.isEmpty() && !settled && !entry.goesOn() ? List.of(String.valueOf(fallback)) : set);
        settled |= !set.isEmpty() && entry.arguments("match").findAny().isEmpty();
      }
    }
    // A sign makes it relative.
    return values.size() == 1 && Character.isDigit(values.iterator().next().charAt(0))
        ? Literals.preference(values.iterator().next())
        : null;
  }

  /** Its clauses, and those of every route-map that it leads to, other than ours. */
  Stream<String> clauses(Map<String, RouteMap> all) {
    return withCalled(entries.values().stream(), all).flatMap(entry -> entry.clauses().stream());
  }

  /** The entries, and those of every route-map that they lead to, other than ours. */
  private static Stream<Entry> withCalled(Stream<Entry> first, Map<String, RouteMap> all) {
    List<Entry> found = new ArrayList<>(first.toList());
    Set<String> seen = new HashSet<>(Set.of(OURS));
    for (int i = 0; i < found.size(); i++) {
      for (String name : found.get(i).arguments("call").toList()) {
        RouteMap called = all.get(name);
        if (called != null && seen.add(name)) {
          found.addAll(called.entries().values());
        }
      }
    }
    return found.stream();
  }
}
