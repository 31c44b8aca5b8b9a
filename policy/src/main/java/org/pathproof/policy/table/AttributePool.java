package org.pathproof.policy.table;

import static java.util.Objects.requireNonNull;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;

/** Stores each distinct set of attributes once, for as long as a route uses it. */
final class AttributePool {
  private final Object2IntOpenHashMap<PathAttributes> ids = new Object2IntOpenHashMap<>();
  private final List<@Nullable PathAttributes> byId = new ArrayList<>();
  private final IntArrayList users = new IntArrayList();
  private final IntArrayList freeIds = new IntArrayList();

  // Consecutive routes mostly share one instance, which saves hashing it.
  private @Nullable PathAttributes recent;
  private int recentId;

  AttributePool() {
    ids.defaultReturnValue(-1);
  }

  @SuppressWarnings("ReferenceEquality")
  int acquire(PathAttributes attributes) {
    if (attributes != recent) {
      int id = ids.getInt(attributes);
      recentId = id >= 0 ? id : add(attributes);
      recent = attributes;
    }
    users.set(recentId, users.getInt(recentId) + 1);
    return recentId;
  }

  private int add(PathAttributes attributes) {
    if (freeIds.isEmpty()) {
      freeIds.add(byId.size());
      byId.add(null);
      users.add(0);
    }
    int id = freeIds.popInt();
    byId.set(id, attributes);
    ids.put(attributes, id);
    return id;
  }

  void release(int id) {
    if (users.set(id, users.getInt(id) - 1) == 1) {
      ids.removeInt(byId.set(id, null));
      freeIds.add(id);
      recent = null;
    }
  }

  PathAttributes get(int id) {
    return requireNonNull(byId.get(id));
  }

  int size() {
    return ids.size();
  }
}
