package org.pathproof.policy.verdict;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.State;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Route;

/** Verdicts and recent probes by neighbour, kept as they change, so that reading them is cheap. */
public final class VerdictCounts {
  private static final class OfNeighbor {
    final int[] paths = new int[State.values().length];
    final RecentProbes probes = new RecentProbes();
  }

  private final int[] totals = new int[State.values().length];
  private final Map<Neighbor, OfNeighbor> neighbors = new HashMap<>();

  @SuppressWarnings("EnumOrdinal")
  private static int slot(State state) {
    return state.ordinal();
  }

  void add(Route route, State state, int paths) {
    totals[slot(state)] += paths;
    int[] counts = neighbors.computeIfAbsent(route.neighbor(), key -> new OfNeighbor()).paths;
    counts[slot(state)] += paths;
    if (counts[slot(state)] == 0 && Arrays.stream(counts).allMatch(count -> count == 0)) {
      neighbors.remove(route.neighbor());
    }
  }

  void move(Route route, State from, State to) {
    add(route, to, 1);
    add(route, from, -1);
  }

  /** {@code tick} tells the probe, which counts once however many paths share it. */
  void heard(Route route, FinishedProbe evidence, long tick) {
    requireNonNull(neighbors.get(route.neighbor())).probes.add(evidence, tick);
  }

  int count(State state) {
    return totals[slot(state)];
  }

  public int count(Neighbor neighbor, State state) {
    OfNeighbor counts = neighbors.get(neighbor);
    return counts == null ? 0 : counts.paths[slot(state)];
  }

  /** Null if none of its checked paths has been probed. */
  public RecentProbes.@Nullable Summary probes(Neighbor neighbor) {
    OfNeighbor counts = neighbors.get(neighbor);
    return counts == null ? null : counts.probes.summary();
  }
}
