package org.pathproof.policy.verdict;

import java.util.Collections;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;

/** The prefixes that have a path in each state, in order, so that listing them needs no scan. */
public final class StateIndex {
  private final NavigableSet<Prefix> pending = new TreeSet<>();
  private final NavigableSet<Prefix> valid = new TreeSet<>();
  private final NavigableSet<Prefix> invalid = new TreeSet<>();

  void update(Prefix prefix, @Nullable CheckedPrefix entry, boolean objectedTo) {
    set(pending, prefix, has(entry, State.PENDING));
    set(valid, prefix, has(entry, State.VALID));
    set(invalid, prefix, objectedTo || has(entry, State.INVALID));
  }

  private static boolean has(@Nullable CheckedPrefix entry, State state) {
    return entry != null && entry.paths.stream().anyMatch(path -> path.state == state);
  }

  private static void set(Set<Prefix> prefixes, Prefix prefix, boolean member) {
    if (member) {
      prefixes.add(prefix);
    } else {
      prefixes.remove(prefix);
    }
  }

  /** Null for the one state that has no index. An overridden objection stays among the invalid. */
  public @Nullable NavigableSet<Prefix> prefixes(State state) {
    return switch (state) {
      case PENDING -> Collections.unmodifiableNavigableSet(pending);
      case VALID -> Collections.unmodifiableNavigableSet(valid);
      case INVALID -> Collections.unmodifiableNavigableSet(invalid);
      case NOT_REQUESTED -> null;
    };
  }
}
