package org.pathproof.rtr;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;

/**
 * The published records: a large immutable base, and how the set now differs from it. Neither a
 * change nor a snapshot copies the base.
 */
final class RecordSet {
  private final VrpSet base;
  private final Set<Vrp> added = new HashSet<>();
  private final Set<Vrp> removed = new HashSet<>();
  private @Nullable Snapshot snapshot;
  private long digest;

  RecordSet(VrpSet base) {
    this.base = base;
    digest = base.digest();
  }

  long digest() {
    return digest;
  }

  int size() {
    return base.size() + added.size() - removed.size();
  }

  boolean contains(Vrp vrp) {
    return added.contains(vrp) || (!removed.contains(vrp) && base.contains(vrp));
  }

  /** The delta must announce only absent records, and withdraw only present ones. */
  void apply(VrpDelta delta) {
    for (Vrp vrp : delta.announced()) {
      digest += vrp.digest();
      if (!removed.remove(vrp)) {
        added.add(vrp);
      }
    }
    for (Vrp vrp : delta.withdrawn()) {
      digest -= vrp.digest();
      if (!added.remove(vrp)) {
        removed.add(vrp);
      }
    }
    snapshot = null;
  }

  Snapshot snapshot() {
    if (snapshot == null) {
      snapshot = new Snapshot(base, VrpSet.of(added), VrpSet.of(removed));
    }
    return snapshot;
  }

  /** What turns this set into the target. */
  VrpDelta differenceTo(VrpSet target) {
    List<Vrp> announced = new ArrayList<>();
    List<Vrp> withdrawn = new ArrayList<>();
    int next = target.size() - 1;
    for (Vrp present : snapshot()) {
      while (next >= 0 && target.get(next).compareTo(present) > 0) {
        announced.add(target.get(next--));
      }
      if (next >= 0 && target.get(next).equals(present)) {
        next--;
      } else {
        withdrawn.add(present);
      }
    }
    while (next >= 0) {
      announced.add(target.get(next--));
    }
    return new VrpDelta(announced, withdrawn);
  }
}
