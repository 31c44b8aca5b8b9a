package org.pathproof.policy.verdict;

import java.util.ArrayList;
import java.util.List;

/**
 * The probes that wait for their time, as a binary heap. Each knows its place, so that it can leave
 * early.
 */
final class ProbeTimers {
  static final int NOT_WAITING = -1;

  private final List<SharedProbe> heap = new ArrayList<>();

  /** When the first is due, or the maximum. */
  long nextDue() {
    return heap.isEmpty() ? Long.MAX_VALUE : heap.get(0).dueAt;
  }

  SharedProbe takeFirst() {
    SharedProbe first = heap.get(0);
    remove(first);
    return first;
  }

  List<SharedProbe> dueAfter(long time) {
    return heap.stream().filter(probe -> probe.dueAt > time).toList();
  }

  /** Replaces any time that it was waiting for. */
  void set(SharedProbe probe, long dueAt) {
    remove(probe);
    probe.dueAt = dueAt;
    heap.add(probe);
    settle(probe, heap.size() - 1);
  }

  /** Returns whether it was waiting. */
  boolean remove(SharedProbe probe) {
    int place = probe.place;
    if (place == NOT_WAITING) {
      return false;
    }
    probe.place = NOT_WAITING;
    SharedProbe last = heap.remove(heap.size() - 1);
    if (place < heap.size()) {
      settle(last, place);
    }
    return true;
  }

  private void settle(SharedProbe probe, int gap) {
    int at = gap;
    while (at > 0 && precedes(probe, heap.get((at - 1) / 2))) {
      at = fill(at, (at - 1) / 2);
    }
    for (int child = earlierChild(at);
        child < heap.size() && precedes(heap.get(child), probe);
        child = earlierChild(at)) {
      at = fill(at, child);
    }
    heap.set(at, probe);
    probe.place = at;
  }

  private int earlierChild(int parent) {
    int left = 2 * parent + 1;
    return left + 1 < heap.size() && precedes(heap.get(left + 1), heap.get(left)) ? left + 1 : left;
  }

  /** Returns the new gap. */
  private int fill(int gap, int from) {
    SharedProbe moved = heap.get(from);
    heap.set(gap, moved);
    moved.place = gap;
    return from;
  }

  private static boolean precedes(SharedProbe one, SharedProbe other) {
    return one.dueAt != other.dueAt ? one.dueAt < other.dueAt : one.id < other.id;
  }
}
