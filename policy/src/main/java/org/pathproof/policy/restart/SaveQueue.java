package org.pathproof.policy.restart;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.policy.feed.Feed;
import org.pathproof.policy.steer.Steering;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.SavedPrefix;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Hands out what is to be stored of each prefix that has a verdict or a record, whenever that has
 * changed.
 *
 * <p>Those are a few per cent of a table, and enough to work out the same feed again.
 */
public final class SaveQueue {
  private final RouteTable table;
  private final Verdicts verdicts;
  private final Steering steering;
  private final Feed feed;
  private final Map<Prefix, Long> digests = new HashMap<>();
  private final Set<Prefix> dirty = new LinkedHashSet<>();

  public SaveQueue(RouteTable table, Verdicts verdicts, Steering steering, Feed feed) {
    this.table = table;
    this.verdicts = verdicts;
    this.steering = steering;
    this.feed = feed;
  }

  public void changed(Prefix prefix) {
    if (matters(prefix) || digests.containsKey(prefix)) {
      dirty.add(prefix);
    } else {
      dirty.remove(prefix);
    }
  }

  private boolean matters(Prefix prefix) {
    return verdicts.isChecked(prefix) || feed.watches(prefix, null);
  }

  /** Has every prefix handed out again. */
  public void startOver() {
    dirty.addAll(digests.keySet());
    digests.clear();
  }

  /** The number of prefixes that were last handed out with paths. */
  public int size() {
    return digests.size();
  }

  public boolean hasMore() {
    return !dirty.isEmpty();
  }

  /** Looks at so many prefixes at most. */
  public List<SavedPrefix> take(int most) {
    List<SavedPrefix> prefixes = new ArrayList<>();
    Iterator<Prefix> changed = dirty.iterator();
    for (int i = 0; i < most && changed.hasNext(); i++) {
      Prefix prefix = changed.next();
      changed.remove();
      SavedPrefix saved = new SavedPrefix(prefix, matters(prefix) ? paths(prefix) : List.of());
      long digest = saved.digest();
      if (saved.paths().isEmpty()
          ? digests.keySet().remove(prefix)
          : !Objects.equals(digests.put(prefix, digest), digest)) {
        prefixes.add(saved);
      }
    }
    return prefixes;
  }

  private List<SavedPrefix.Path> paths(Prefix prefix) {
    List<SavedPrefix.Path> paths = new ArrayList<>(4);
    for (Route route : table.at(prefix)) {
      Neighbor neighbor = route.neighbor();
      if (neighbor.peer().inDefaultInstance()
          && (route.view() == neighbor.checkedView() || route.view() == View.POST)) {
        paths.add(
            new SavedPrefix.Path(
                neighbor.peer(),
                neighbor.asn(),
                neighbor.localAddress(),
                route.view(),
                route.pathId(),
                route.attributes(),
                verdicts.verdict(route),
                verdicts.failedCheck(route),
                steering.isFastest(route)));
      }
    }
    return paths;
  }
}
