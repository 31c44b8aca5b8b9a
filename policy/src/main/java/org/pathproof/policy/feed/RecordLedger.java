package org.pathproof.policy.feed;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;

/**
 * The records of a feed, as real ones plus and minus ours. Several causes can call for the same
 * record, and one duplicate resets a router, so causes are counted.
 */
final class RecordLedger {
  private final Map<Vrp, Integer> adjustments = new HashMap<>();
  private Map<Vrp, Boolean> presentAtLastDelta = new LinkedHashMap<>();
  private VrpSet real;

  RecordLedger(VrpSet real) {
    this.real = real;
  }

  void adjust(Vrp record, int causes) {
    presentAtLastDelta.computeIfAbsent(record, this::contains);
    adjustments.merge(record, causes, (before, more) -> before + more == 0 ? null : before + more);
  }

  /** Takes other real records. Only the listed changes get into the next delta. */
  void setReal(VrpSet next, List<Vrp> changed) {
    changed.forEach(record -> presentAtLastDelta.computeIfAbsent(record, this::contains));
    real = next;
  }

  VrpSet all() {
    Map<Boolean, List<Vrp>> present =
        adjustments.keySet().stream().collect(Collectors.partitioningBy(this::contains));
    return adjustments.isEmpty()
        ? real
        : real.with(
            requireNonNull(present.get(true)), Set.copyOf(requireNonNull(present.get(false))));
  }

  void replace(List<Vrp> before, List<Vrp> after) {
    if (!before.equals(after)) {
      before.forEach(record -> adjust(record, -1));
      after.forEach(record -> adjust(record, 1));
    }
  }

  boolean wasSent(Vrp record) {
    return presentAtLastDelta.getOrDefault(record, contains(record));
  }

  boolean contains(Vrp record) {
    return adjustments.getOrDefault(record, 0) + (real.contains(record) ? 1 : 0) > 0;
  }

  /** At least the size of the next delta. */
  int changes() {
    return presentAtLastDelta.size();
  }

  /** The net change since the last call. */
  VrpDelta takeDelta() {
    List<Vrp> announced = new ArrayList<>();
    List<Vrp> withdrawn = new ArrayList<>();
    presentAtLastDelta.forEach(
        (record, was) -> {
          if (contains(record) != was) {
            (was ? withdrawn : announced).add(record);
          }
        });
    // Clearing would cost as much as the largest delta ever did.
    presentAtLastDelta = new LinkedHashMap<>();
    return new VrpDelta(announced, withdrawn);
  }

  /** Keeps the records of a prefix in a map, and returns what was there before. */
  static List<Vrp> store(Map<Prefix, List<Vrp>> map, Prefix prefix, List<Vrp> records) {
    List<Vrp> before =
        records.isEmpty() ? map.remove(prefix) : map.put(prefix, List.copyOf(records));
    return before == null ? List.of() : before;
  }
}
