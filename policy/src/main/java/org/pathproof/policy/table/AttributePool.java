package org.pathproof.policy.table;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;

/**
 * Stores each distinct set of attributes once, for as long as a route uses it.
 *
 * <p>Comparing two sets costs several cache misses, so the index holds their hashes, and a lookup
 * looks only at the set that it is almost sure to want.
 */
final class AttributePool {
  private static final long FREE = 0;

  private final List<@Nullable PathAttributes> byId = new ArrayList<>();
  private final IntArrayList users = new IntArrayList();
  private final IntArrayList freeIds = new IntArrayList();

  /** Linear probing. Each slot has a hash, and then an id plus one. */
  private long[] index = new long[16];

  // Consecutive routes mostly share one instance, which saves hashing it.
  private @Nullable PathAttributes recent;
  private int recentId;

  private static int hash(long slot) {
    return (int) (slot >>> 32);
  }

  private static int id(long slot) {
    return (int) slot - 1;
  }

  @SuppressWarnings("ReferenceEquality")
  int acquire(PathAttributes attributes) {
    if (attributes != recent) {
      int hash = HashCommon.mix(attributes.hashCode());
      long slot = index[find(attributes, hash)];
      recentId = slot != FREE ? id(slot) : add(attributes, hash);
      recent = attributes;
    }
    users.set(recentId, users.getInt(recentId) + 1);
    return recentId;
  }

  /** Its place in the index, or else a free one. */
  private int find(PathAttributes attributes, int hash) {
    int at = hash & (index.length - 1);
    while (index[at] != FREE
        && (hash(index[at]) != hash || !attributes.equals(byId.get(id(index[at]))))) {
      at = (at + 1) & (index.length - 1);
    }
    return at;
  }

  private int add(PathAttributes attributes, int hash) {
    if (freeIds.isEmpty()) {
      freeIds.add(byId.size());
      byId.add(null);
      users.add(0);
    }
    int id = freeIds.popInt();
    byId.set(id, attributes);
    if (4L * size() > 3L * index.length) {
      long[] smaller = index;
      index = new long[2 * smaller.length];
      for (long slot : smaller) {
        insert(slot);
      }
    }
    insert((long) hash << 32 | (id + 1));
    return id;
  }

  private void insert(long slot) {
    int at = hash(slot) & (index.length - 1);
    while (slot != FREE && index[at] != FREE) {
      at = (at + 1) & (index.length - 1);
    }
    index[at] |= slot;
  }

  void release(int id) {
    if (users.set(id, users.getInt(id) - 1) > 1) {
      return;
    }
    int at = find(get(id), HashCommon.mix(get(id).hashCode()));
    index[at] = FREE;
    // Those that follow may have been placed beyond the gap.
    for (at = (at + 1) & (index.length - 1);
        index[at] != FREE;
        at = (at + 1) & (index.length - 1)) {
      long slot = index[at];
      index[at] = FREE;
      insert(slot);
    }
    byId.set(id, null);
    freeIds.add(id);
    recent = null;
  }

  PathAttributes get(int id) {
    return requireNonNull(byId.get(id));
  }

  int size() {
    return byId.size() - freeIds.size();
  }
}
