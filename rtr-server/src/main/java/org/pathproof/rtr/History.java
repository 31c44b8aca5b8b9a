package org.pathproof.rtr;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;

/** The current serial, and the deltas that led to it. The newest is kept whatever its size. */
final class History {
  /**
   * What one serial changed. {@code replaced} is the ASPAs and keys before it, if those changed.
   */
  private record Change(VrpDelta delta, @Nullable Others replaced) {
    int size() {
      return delta.size() + (replaced == null ? 0 : replaced.size());
    }
  }

  private final int maxSerials;
  private final int maxRecords;
  private final Deque<Change> newestFirst = new ArrayDeque<>();
  private long records;
  private final Serial first;
  private Serial serial;
  private long sameAsFirst;

  History(Serial first, int maxSerials, int maxRecords) {
    this.first = first;
    this.serial = first;
    sameAsFirst = first.wire();
    this.maxSerials = maxSerials;
    this.maxRecords = maxRecords;
  }

  Serial serial() {
    return serial;
  }

  /** An earlier run had the first serial's records under this serial. */
  void alias(long wireSerial) {
    sameAsFirst = wireSerial;
  }

  private long behind(long wireSerial) {
    return serial.since(
        wireSerial == sameAsFirst && serial.count() - first.count() <= newestFirst.size()
            ? first.wire()
            : wireSerial);
  }

  void add(VrpDelta delta) {
    add(new Change(delta, null));
  }

  void replaced(Others before) {
    add(new Change(new VrpDelta(List.of(), List.of()), before));
  }

  private void add(Change change) {
    serial = serial.next();
    newestFirst.addFirst(change);
    records += change.size();
    while (newestFirst.size() > 1 && (newestFirst.size() > maxSerials || records > maxRecords)) {
      records -= newestFirst.removeLast().size();
    }
  }

  /**
   * The net change since a router's serial, or null if that is outside the history. Announcements
   * descend and withdrawals ascend, so that a router that applies them in turn never holds a
   * covering record without the more-specifics that shield the routes under it.
   */
  @Nullable VrpDelta since(long wireSerial) {
    long behind = behind(wireSerial);
    if (behind > newestFirst.size()) {
      return null;
    }
    Set<Vrp> announced = new HashSet<>();
    Set<Vrp> withdrawn = new HashSet<>();
    Iterator<Change> changes = newestFirst.iterator();
    for (long i = 0; i < behind; i++) {
      VrpDelta delta = changes.next().delta();
      merge(delta.announced(), announced, withdrawn);
      merge(delta.withdrawn(), withdrawn, announced);
    }
    return new VrpDelta(
        announced.stream().sorted(Comparator.reverseOrder()).toList(),
        withdrawn.stream().sorted().toList());
  }

  /** The ASPAs and keys at a serial that is within the history. */
  Others othersAt(long wireSerial, Others current) {
    Others then = current;
    Iterator<Change> changes = newestFirst.iterator();
    for (long i = behind(wireSerial); i > 0; i--) {
      Others replaced = changes.next().replaced();
      if (replaced != null) {
        then = replaced;
      }
    }
    return then;
  }

  /** The changes to one record alternate, so each cancels the one next to it. */
  private static void merge(List<Vrp> changes, Set<Vrp> alike, Set<Vrp> opposite) {
    for (Vrp vrp : changes) {
      if (!opposite.remove(vrp)) {
        alike.add(vrp);
      }
    }
  }
}
