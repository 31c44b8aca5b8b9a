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
final class Pins {
  private final Map<Prefix, List<Pin>> byPrefix = new TreeMap<>();
  private long nextExpiry = Long.MAX_VALUE;

  void add(Pin pin) {
    int unused = removeIf(pin.prefix(), other -> Objects.equals(other.peer(), pin.peer()));
    byPrefix.computeIfAbsent(pin.prefix(), key -> new ArrayList<>()).add(pin);
    nextExpiry = Math.min(nextExpiry, pin.until());
  }

  /** Removes the pin for one neighbour, or (with null) all of the prefix. Returns how many went. */
  int remove(Prefix prefix, @Nullable IpAddress peer) {
    return removeIf(prefix, pin -> peer == null || peer.equals(pin.peer()));
  }

  private int removeIf(Prefix prefix, Predicate<Pin> condition) {
    List<Pin> pins = byPrefix.getOrDefault(prefix, new ArrayList<>());
    int before = pins.size();
    pins.removeIf(condition);
    if (pins.isEmpty()) {
      byPrefix.remove(prefix);
    }
    return before - pins.size();
  }

  /** Where one for the neighbour and one for all both apply, the newer wins while it lasts. */
  @Nullable Pin covering(Route route) {
    Pin newest = null;
    for (Pin pin : byPrefix.getOrDefault(route.prefix(), List.of())) {
      if (pin.covers(route)) {
        newest = pin;
      }
    }
    return newest;
  }

  /** Returns when the next pin runs out. */
  long expire(long now, Consumer<Prefix> changed) {
    if (now >= nextExpiry) {
      for (Prefix prefix : List.copyOf(byPrefix.keySet())) {
        if (removeIf(prefix, pin -> pin.until() <= now) > 0) {
          changed.accept(prefix);
        }
      }
      nextExpiry = all().stream().mapToLong(Pin::until).min().orElse(Long.MAX_VALUE);
    }
    return nextExpiry;
  }

  List<Pin> all() {
    return byPrefix.values().stream().flatMap(List::stream).toList();
  }
}
