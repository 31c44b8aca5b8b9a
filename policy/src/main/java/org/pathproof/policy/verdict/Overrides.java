package org.pathproof.policy.verdict;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.policy.table.Route;

/** The overrides in force. They outlive the routes that they cover. */
final class Overrides {
  private final Map<Prefix, List<VerdictOverride>> byPrefix = new TreeMap<>();
  private long nextExpiry = Long.MAX_VALUE;

  void add(VerdictOverride override) {
    int unused =
        removeIf(override.prefix(), other -> Objects.equals(other.peer(), override.peer()));
    byPrefix.computeIfAbsent(override.prefix(), key -> new ArrayList<>()).add(override);
    nextExpiry = Math.min(nextExpiry, override.until());
  }

  /**
   * Removes the override for one neighbour, or (with null) all of the prefix. Returns how many
   * went.
   */
  int remove(Prefix prefix, @Nullable IpAddress peer) {
    return removeIf(prefix, override -> peer == null || peer.equals(override.peer()));
  }

  private int removeIf(Prefix prefix, Predicate<VerdictOverride> condition) {
    List<VerdictOverride> overrides = byPrefix.getOrDefault(prefix, new ArrayList<>());
    int before = overrides.size();
    overrides.removeIf(condition);
    if (overrides.isEmpty()) {
      byPrefix.remove(prefix);
    }
    return before - overrides.size();
  }

  /** Where one for the neighbour and one for all both apply, the newer wins while it lasts. */
  @Nullable VerdictOverride covering(Route route) {
    VerdictOverride newest = null;
    for (VerdictOverride override : byPrefix.getOrDefault(route.prefix(), List.of())) {
      if (override.covers(route)) {
        newest = override;
      }
    }
    return newest;
  }

  /** Returns when the next one runs out. */
  long expire(long now, Consumer<Prefix> changed) {
    if (now >= nextExpiry) {
      for (Prefix prefix : List.copyOf(byPrefix.keySet())) {
        if (removeIf(prefix, override -> override.until() <= now) > 0) {
          changed.accept(prefix);
        }
      }
      nextExpiry = all().stream().mapToLong(VerdictOverride::until).min().orElse(Long.MAX_VALUE);
    }
    return nextExpiry;
  }

  List<VerdictOverride> all() {
    return byPrefix.values().stream().flatMap(List::stream).toList();
  }
}
