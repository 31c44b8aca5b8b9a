package org.pathproof.policy.restart;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.policy.steer.Steering;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Hands out a memo for each prefix that has a verdict or a record, whenever that has changed.
 *
 * <p>Those are a few per cent of a table, and enough to work out the same feed again.
 */
public final class Memos {
  private final RouteTable table;
  private final Verdicts verdicts;
  private final Steering steering;
  private final Predicate<Prefix> hasRecords;
  private final Map<Prefix, Long> digests = new HashMap<>();
  private final Set<Prefix> dirty = new LinkedHashSet<>();

  public Memos(
      RouteTable table, Verdicts verdicts, Steering steering, Predicate<Prefix> hasRecords) {
    this.table = table;
    this.verdicts = verdicts;
    this.steering = steering;
    this.hasRecords = hasRecords;
  }

  public void changed(Prefix prefix) {
    if (matters(prefix) || digests.containsKey(prefix)) {
      dirty.add(prefix);
    } else {
      dirty.remove(prefix);
    }
  }

  private boolean matters(Prefix prefix) {
    return verdicts.isChecked(prefix) || hasRecords.test(prefix);
  }

  /** Has every memo handed out again. */
  public void startOver() {
    dirty.addAll(digests.keySet());
    digests.clear();
  }

  /** The number of prefixes whose last memo had paths. */
  public int size() {
    return digests.size();
  }

  public boolean hasMore() {
    return !dirty.isEmpty();
  }

  /** Looks at so many prefixes at most. */
  public List<Memo> take(int prefixes) {
    List<Memo> memos = new ArrayList<>();
    Iterator<Prefix> changed = dirty.iterator();
    for (int i = 0; i < prefixes && changed.hasNext(); i++) {
      Prefix prefix = changed.next();
      changed.remove();
      Memo memo = new Memo(prefix, matters(prefix) ? paths(prefix) : List.of());
      long digest = memo.digest();
      if (memo.paths().isEmpty()
          ? digests.keySet().remove(prefix)
          : !Objects.equals(digests.put(prefix, digest), digest)) {
        memos.add(memo);
      }
    }
    return memos;
  }

  private List<Memo.Path> paths(Prefix prefix) {
    List<Memo.Path> paths = new ArrayList<>(4);
    for (Route route : table.at(prefix)) {
      Neighbor neighbor = route.neighbor();
      if (neighbor.peer().inDefaultInstance()
          && (route.view() == neighbor.checkedView() || route.view() == View.POST)) {
        paths.add(
            new Memo.Path(
                neighbor.peer(),
                neighbor.asn(),
                neighbor.localAddress(),
                route.view(),
                route.pathId(),
                route.attributes(),
                verdicts.conclusion(route),
                verdicts.objection(route),
                steering.isFastest(route)));
      }
    }
    return paths;
  }
}
