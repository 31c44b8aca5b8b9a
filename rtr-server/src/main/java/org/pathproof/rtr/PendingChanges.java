package org.pathproof.rtr;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;

/**
 * How the target set differs from the published one, and the order in which to close the gap.
 *
 * <p>A covering record makes every route under it invalid, unless that route has a record of its
 * own. So among nested prefixes, additions go from the most specific up, and only then removals,
 * from the least specific down. The records of one prefix shield each other, and go together.
 */
final class PendingChanges {
  // Each record maps to the update that waits for it.
  private final NavigableMap<Vrp, Receipts.Receipt> additions = new TreeMap<>();
  private final NavigableMap<Vrp, Receipts.Receipt> removals = new TreeMap<>();

  int size() {
    return additions.size() + removals.size();
  }

  boolean isEmpty() {
    return size() == 0;
  }

  void add(VrpDelta delta, RecordSet published, Receipts.Receipt receipt) {
    for (Vrp vrp : delta.announced()) {
      if (!cancel(removals, vrp) && !published.contains(vrp)) {
        queue(additions, vrp, receipt);
      }
    }
    for (Vrp vrp : delta.withdrawn()) {
      if (!cancel(additions, vrp) && published.contains(vrp)) {
        queue(removals, vrp, receipt);
      }
    }
  }

  private static boolean cancel(Map<Vrp, Receipts.Receipt> changes, Vrp vrp) {
    Receipts.Receipt receipt = changes.remove(vrp);
    if (receipt != null) {
      receipt.settleChange();
    }
    return receipt != null;
  }

  private static void queue(Map<Vrp, Receipts.Receipt> changes, Vrp vrp, Receipts.Receipt receipt) {
    if (changes.putIfAbsent(vrp, receipt) == null) {
      receipt.awaitChange();
    }
  }

  VrpDelta takeAll() {
    List<Vrp> announced = new ArrayList<>();
    List<Vrp> withdrawn = new ArrayList<>();
    move(additions, announced);
    move(removals, withdrawn);
    return new VrpDelta(announced, withdrawn);
  }

  /** The next step: at most {@code limit} records, unless a single prefix has more. */
  VrpDelta take(int limit) {
    List<Vrp> announced = new ArrayList<>();
    List<Vrp> withdrawn = new ArrayList<>();
    while (!isEmpty()) {
      Prefix prefix = nextPrefix();
      Vrp first = Vrp.exact(prefix, 0);
      Map<Vrp, Receipts.Receipt> adding = additions.subMap(first, true, last(prefix), true);
      Map<Vrp, Receipts.Receipt> removing = removals.subMap(first, true, last(prefix), true);
      int taken = announced.size() + withdrawn.size();
      if (taken > 0 && adding.size() + removing.size() > limit - taken) {
        break;
      }
      move(adding, announced);
      move(removing, withdrawn);
    }
    return new VrpDelta(announced, withdrawn);
  }

  /** No pending prefix covers the least one, so it is the root of a cluster of nested changes. */
  private Prefix nextPrefix() {
    boolean rootIsRemoval =
        additions.isEmpty()
            || (!removals.isEmpty() && removals.firstKey().compareTo(additions.firstKey()) < 0);
    Prefix root = (rootIsRemoval ? removals : additions).firstKey().prefix();
    Vrp lastAddition = additions.floorKey(last(root.lastWithin()));
    return lastAddition == null ? root : lastAddition.prefix();
  }

  private static Vrp last(Prefix prefix) {
    return new Vrp(prefix, prefix.family().bits(), Vrp.MAX_ASN);
  }

  private static void move(Map<Vrp, Receipts.Receipt> changes, List<Vrp> into) {
    changes.forEach(
        (vrp, receipt) -> {
          into.add(vrp);
          receipt.settleChange();
        });
    changes.clear();
  }
}
