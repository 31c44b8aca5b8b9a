package org.pathproof.policy.table;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PackedAttributes;
import org.pathproof.model.PathAttributes;

/**
 * Stores each distinct set of attributes once, packed, for as long as a route uses it.
 *
 * <p>Comparing two sets costs cache misses, so the index holds their hashes, and a lookup looks
 * only at the set that it is almost sure to want.
 */
final class AttributePool {
  private static final long FREE = 0;
  private static final int UNPACKED_SLOTS = 1024;

  private final List<int @Nullable []> byId = new ArrayList<>();
  private final IntArrayList users = new IntArrayList();
  private final IntArrayList freeIds = new IntArrayList();

  /** Others choose the attributes, and must not be able to choose colliding ones. */
  private final long seed = new SplittableRandom().nextLong();

  /** Linear probing. Each slot has a hash, and then an id plus one. */
  private long[] index = new long[16];

  // The sets that were read lately, each in the slot of its id.
  private final @Nullable PathAttributes[] unpacked = new PathAttributes[UNPACKED_SLOTS];
  private final int[] unpackedIds = new int[UNPACKED_SLOTS];

  // Consecutive routes often share one instance, which saves packing it.
  private @Nullable PathAttributes recent;
  private int recentId;

  private static int hash(long slot) {
    return (int) (slot >>> 32);
  }

  private int hash(int[] packed) {
    long hash = seed;
    for (int word : packed) {
      hash = (Long.rotateLeft(hash, 29) + word) * 0x9e3779b97f4a7c15L;
    }
    return (int) (hash >>> 32);
  }

  private static int id(long slot) {
    return (int) slot - 1;
  }

  @SuppressWarnings("ReferenceEquality")
  int acquire(PathAttributes attributes) {
    if (attributes != recent) {
      int[] packed = PackedAttributes.pack(attributes);
      int hash = hash(packed);
      long slot = index[find(packed, hash)];
      recentId = slot != FREE ? id(slot) : add(packed, hash);
      recent = attributes;
    }
    users.set(recentId, users.getInt(recentId) + 1);
    return recentId;
  }

  /** Its place in the index, or else a free one. */
  private int find(int[] packed, int hash) {
    int at = hash & (index.length - 1);
    while (index[at] != FREE
        && (hash(index[at]) != hash || !Arrays.equals(packed, byId.get(id(index[at]))))) {
      at = (at + 1) & (index.length - 1);
    }
    return at;
  }

  private int add(int[] packed, int hash) {
    if (freeIds.isEmpty()) {
      freeIds.add(byId.size());
      byId.add(null);
      users.add(0);
    }
    int id = freeIds.popInt();
    byId.set(id, packed);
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
    int[] packed = requireNonNull(byId.set(id, null));
    int at = hash(packed) & (index.length - 1);
    while (id(index[at]) != id) {
      at = (at + 1) & (index.length - 1);
    }
    index[at] = FREE;
    // Those that follow may have been placed beyond the gap.
    for (at = (at + 1) & (index.length - 1);
        index[at] != FREE;
        at = (at + 1) & (index.length - 1)) {
      long slot = index[at];
      index[at] = FREE;
      insert(slot);
    }
    freeIds.add(id);
    unpacked[id % UNPACKED_SLOTS] = null;
    recent = null;
  }

  PathAttributes get(int id) {
    int slot = id % UNPACKED_SLOTS;
    PathAttributes attributes = unpacked[slot];
    if (attributes == null || unpackedIds[slot] != id) {
      attributes = PackedAttributes.unpack(requireNonNull(byId.get(id)));
      unpacked[slot] = attributes;
      unpackedIds[slot] = id;
    }
    return attributes;
  }

  int size() {
    return byId.size() - freeIds.size();
  }
}
