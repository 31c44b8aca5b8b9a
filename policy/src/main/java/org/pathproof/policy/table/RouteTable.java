package org.pathproof.policy.table;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;

/**
 * All routes of one router, sorted by prefix.
 *
 * <p>A trie would cost two objects a prefix and a cache miss a level. Sorted leaves cost about 22
 * bytes a route, keep the paths of a prefix and its more-specifics side by side, and let a prefix
 * serve as the cursor of a scan that is resumed after the table has changed.
 */
public final class RouteTable {
  private final NavigableMap<Prefix, Leaf> leaves = new TreeMap<>();
  private final AttributePool pool = new AttributePool();
  private final Neighbors neighbors;
  private Leaf recent;
  private int staleRoutes;
  private int size;
  private long additions;

  public RouteTable(Neighbors neighbors) {
    this.neighbors = neighbors;
    recent = new Leaf(Prefix.FIRST);
    Leaf ipv6 = new Leaf(new Prefix(Family.IPV6, 0, 0, 0));
    recent.next = ipv6;
    leaves.put(recent.start, recent);
    leaves.put(ipv6.start, ipv6);
  }

  private Leaf leafFor(Prefix prefix) {
    if (!recent.spans(prefix)) {
      recent = leaves.floorEntry(prefix).getValue();
    }
    return recent;
  }

  /** Returns whether the route is new, different, or was stale. */
  public boolean put(Neighbor neighbor, View view, Nlri nlri, PathAttributes attributes) {
    Prefix prefix = nlri.prefix();
    long key = EntryKey.of(prefix.length(), neighbor.id, nlri.pathId(), view);
    Leaf leaf = leafFor(prefix);
    int index = leaf.seek(prefix, key);
    int attributeId = pool.acquire(attributes);
    if (!leaf.hasEntry(index, prefix, key)) {
      leaf.insert(index, prefix, key, attributeId);
      size++;
      additions++;
      neighbor.routes[EntryKey.code(view)]++;
      Leaf upper = leaf.size > Leaf.SPLIT_SIZE ? leaf.split() : null;
      if (upper != null) {
        leaves.put(upper.start, upper);
      }
      return true;
    }
    int oldId = leaf.attributeIds[index];
    boolean wasStale = EntryKey.isStale(leaf.keys[index]);
    staleRoutes -= wasStale ? 1 : 0;
    leaf.keys[index] = key;
    leaf.attributeIds[index] = attributeId;
    pool.release(oldId);
    return oldId != attributeId || wasStale;
  }

  boolean contains(Neighbor neighbor, View view, Nlri nlri) {
    Prefix prefix = nlri.prefix();
    long key = EntryKey.of(prefix.length(), neighbor.id, nlri.pathId(), view);
    Leaf leaf = leafFor(prefix);
    return leaf.hasEntry(leaf.seek(prefix, key), prefix, key);
  }

  /** Returns whether the route was there. */
  public boolean remove(Neighbor neighbor, View view, Nlri nlri) {
    Prefix prefix = nlri.prefix();
    long key = EntryKey.of(prefix.length(), neighbor.id, nlri.pathId(), view);
    Leaf leaf = leafFor(prefix);
    int index = leaf.seek(prefix, key);
    if (!leaf.hasEntry(index, prefix, key)) {
      return false;
    }
    removeEntry(leaf, index);
    return true;
  }

  private void removeEntry(Leaf leaf, int index) {
    long key = leaf.keys[index];
    neighbors.byId(EntryKey.neighborId(key)).routes[EntryKey.viewCode(key)]--;
    staleRoutes -= EntryKey.isStale(key) ? 1 : 0;
    pool.release(leaf.attributeIds[index]);
    leaf.remove(index);
    size--;
    // The first leaf of each family stays, so that every prefix has one.
    if (leaf.size == 0 && leaf.start.length() > 0) {
      leaves.remove(leaf.start);
      recent = leaves.floorEntry(leaf.start).getValue();
      recent.next = leaf.next;
    }
  }

  /** The routes for exactly this prefix, in all views. */
  public List<Route> at(Prefix prefix) {
    List<Route> routes = new ArrayList<>(4);
    Leaf leaf = leafFor(prefix);
    for (int i = leaf.seek(prefix, EntryKey.first(prefix.length()));
        leaf.hasPrefix(i, prefix);
        i++) {
      visit(leaf, i, prefix, routes::add);
    }
    return routes;
  }

  /**
   * Visits routes in order, from one prefix to another inclusive, and stops after the leaf in which
   * it has passed {@code budget} entries. The visitor must not change the table.
   *
   * @return where to go on, or null at the end
   */
  public @Nullable Prefix scan(Prefix from, Prefix last, int budget, Consumer<Route> visitor) {
    Leaf leaf = leafFor(from);
    int index = leaf.seek(from, EntryKey.first(from.length()));
    for (int seen = 0; leaf != null && seen < budget; leaf = leaf.next, index = 0) {
      for (; index < leaf.size; index++, seen++) {
        Prefix prefix = leaf.prefix(index);
        if (prefix.compareTo(last) > 0) {
          return null;
        }
        visit(leaf, index, prefix, visitor);
      }
    }
    return leaf == null ? null : leaf.start;
  }

  /** Visits the routes within each of some prefixes, which must not overlap. */
  public void forEachWithin(Stream<Prefix> roots, Consumer<Route> visitor) {
    if (size > 0) {
      roots.forEachOrdered(root -> scan(root, root.lastWithin(), Integer.MAX_VALUE, visitor));
    }
  }

  private void visit(Leaf leaf, int index, Prefix prefix, Consumer<Route> visitor) {
    long key = leaf.keys[index];
    Neighbor neighbor = neighbors.byId(EntryKey.neighborId(key));
    if (!neighbor.retired) {
      visitor.accept(
          new Route(
              prefix,
              neighbor,
              EntryKey.view(key),
              EntryKey.pathId(key),
              pool.get(leaf.attributeIds[index]),
              EntryKey.isStale(key)));
    }
  }

  public void markAllStale() {
    staleRoutes = 0;
    for (Leaf leaf : leaves.values()) {
      for (int i = 0; i < leaf.size; i++) {
        leaf.keys[i] |= EntryKey.STALE;
      }
      staleRoutes += leaf.size;
    }
  }

  /** Entries in all views. */
  public int size() {
    return size;
  }

  /** The number of entries that were ever added. */
  public long additions() {
    return additions;
  }

  public int staleRoutes() {
    return staleRoutes;
  }

  /**
   * Removes the routes of retired neighbours, and stale routes that have expired, from one leaf.
   *
   * @return where to go on, or null at the end
   */
  public @Nullable Prefix sweep(Prefix from, Consumer<Prefix> removed) {
    Leaf leaf = leafFor(from);
    for (int i = leaf.size - 1; i >= 0; i--) {
      long key = leaf.keys[i];
      Neighbor neighbor = neighbors.byId(EntryKey.neighborId(key));
      if (neighbor.retired
          || (EntryKey.isStale(key)
              && (neighbor.expired & Neighbor.bit(EntryKey.viewCode(key), from.family())) != 0)) {
        Prefix prefix = leaf.prefix(i);
        removeEntry(leaf, i);
        removed.accept(prefix);
      }
    }
    return leaf.next == null ? null : leaf.next.start;
  }

  /** The number of distinct attribute sets in use. */
  public int attributeSets() {
    return pool.size();
  }
}
