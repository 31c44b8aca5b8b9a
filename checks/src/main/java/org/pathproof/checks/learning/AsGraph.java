package org.pathproof.checks.learning;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.BitSet;

/**
 * The trusted links at one moment, divided as in "Topology-based detection of anomalous BGP
 * messages": the core is what remains after pruning, again and again, every AS with two links or
 * fewer. Without the core, the periphery falls apart into clusters.
 */
public final class AsGraph {
  private static final int MOST_PERIPHERY_LINKS = 2;
  private static final int UNKNOWN = -1;

  private final Int2IntOpenHashMap nodes = new Int2IntOpenHashMap();
  private final IntArrayList asns = new IntArrayList();
  private final BitSet transit = new BitSet();
  private final BitSet core = new BitSet();

  /** The neighbours of node n are {@code adjacent[start[n]]} to before {@code start[n + 1]}. */
  private final int[] start;

  private final int[] adjacent;

  AsGraph(Sightings links) {
    nodes.defaultReturnValue(UNKNOWN);
    IntArrayList ends = new IntArrayList();
    links.forEachTrusted(
        link -> {
          int near = node(Keys.near(link));
          int far = node(Keys.far(link));
          if (near != far) {
            transit.set(near);
            if (near < far || !links.isTrusted(Keys.reversed(link))) {
              ends.add(near);
              ends.add(far);
            }
          }
        });
    start = new int[asns.size() + 1];
    ends.forEach((int node) -> start[node + 1]++);
    for (int node = 0; node < asns.size(); node++) {
      start[node + 1] += start[node];
    }
    adjacent = new int[ends.size()];
    int[] filled = start.clone();
    for (int i = 0; i < ends.size(); i++) {
      adjacent[filled[ends.getInt(i)]++] = ends.getInt(i ^ 1);
    }
    prune();
  }

  private int node(int asn) {
    int known = nodes.putIfAbsent(asn, asns.size());
    if (known != UNKNOWN) {
      return known;
    }
    asns.add(asn);
    return asns.size() - 1;
  }

  private void prune() {
    int[] degree = new int[asns.size()];
    IntArrayList pruned = new IntArrayList();
    for (int node = 0; node < degree.length; node++) {
      degree[node] = start[node + 1] - start[node];
      if (degree[node] > MOST_PERIPHERY_LINKS) {
        core.set(node);
      } else {
        pruned.add(node);
      }
    }
    while (!pruned.isEmpty()) {
      int node = pruned.popInt();
      for (int i = start[node]; i < start[node + 1]; i++) {
        if (--degree[adjacent[i]] == MOST_PERIPHERY_LINKS) {
          core.clear(adjacent[i]);
          pruned.add(adjacent[i]);
        }
      }
    }
  }

  public boolean isCore(int asn) {
    int node = nodes.get(asn);
    return node != UNKNOWN && core.get(node);
  }

  /** Whether it has been seen to pass on another AS's routes. */
  public boolean givesTransit(int asn) {
    int node = nodes.get(asn);
    return node != UNKNOWN && transit.get(node);
  }

  /** The ASes of the cluster of one that is outside the core. An unknown AS is alone in its own. */
  public IntOpenHashSet cluster(int asn) {
    IntOpenHashSet members = IntOpenHashSet.of(asn);
    IntArrayList unvisited =
        nodes.containsKey(asn) ? IntArrayList.of(nodes.get(asn)) : IntArrayList.of();
    while (!unvisited.isEmpty()) {
      int node = unvisited.popInt();
      for (int i = start[node]; i < start[node + 1]; i++) {
        if (!core.get(adjacent[i]) && members.add(asns.getInt(adjacent[i]))) {
          unvisited.add(adjacent[i]);
        }
      }
    }
    return members;
  }

  public int ases() {
    return asns.size();
  }

  public int links() {
    return adjacent.length / 2;
  }

  public int coreSize() {
    return core.cardinality();
  }
}
