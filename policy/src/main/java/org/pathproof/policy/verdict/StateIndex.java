package org.pathproof.policy.verdict;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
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

  /** A bit for each set that has the prefix, which spares the sets most lookups. */
  private final Map<Prefix, Integer> memberships = new HashMap<>();

  void update(Prefix prefix, @Nullable CheckedPrefix entry, boolean failsCheck) {
    int now = failsCheck ? bit(State.INVALID) : 0;
    for (CheckedPath path : entry == null ? List.<CheckedPath>of() : entry.paths) {
      now |= bit(path.state);
    }
    int before =
        Objects.requireNonNullElse(
            now == 0 ? memberships.remove(prefix) : memberships.put(prefix, now), 0);
    move(pending, prefix, (now & bit(State.PENDING)) - (before & bit(State.PENDING)));
    move(valid, prefix, (now & bit(State.VALID)) - (before & bit(State.VALID)));
    move(invalid, prefix, (now & bit(State.INVALID)) - (before & bit(State.INVALID)));
  }

  @SuppressWarnings("EnumOrdinal") // Never stored or sent.
  private static int bit(State state) {
    return 1 << state.ordinal();
  }

  private static void move(Set<Prefix> prefixes, Prefix prefix, int direction) {
    if (direction > 0) {
      prefixes.add(prefix);
    } else if (direction < 0) {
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
