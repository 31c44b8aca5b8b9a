package org.pathproof.policy;

import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.pathproof.model.Nlri;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeTarget;
import org.pathproof.policy.feed.Feed;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Collects the prefixes whose routes have changed, and brings their verdicts and records in line.
 */
final class Reconciler {
  private static final int BACKLOG_PER_TURN = 256;

  private final RouteTable table;
  private final Verdicts verdicts;
  private final Feed feed;
  private final boolean isFrr;
  private final long localAs;
  private final NavigableSet<Prefix> changed = new TreeSet<>();

  /** Checked prefixes that something may have changed in bulk. They give way to all other work. */
  private final Set<Prefix> backlog = new LinkedHashSet<>();

  Reconciler(PolicySettings settings, RouteTable table, Verdicts verdicts, Feed feed) {
    this.table = table;
    this.verdicts = verdicts;
    this.feed = feed;
    isFrr = settings.isFrr();
    localAs = settings.localAs();
  }

  void changed(Prefix prefix) {
    changed.add(prefix);
  }

  void anyMayHaveChanged() {
    backlog.addAll(verdicts.checkedPrefixes());
  }

  /** Does all that is prompt, and a slice of the backlog. Returns when to call again. */
  long advance(long now) {
    Iterator<Prefix> waiting = backlog.iterator();
    for (int i = 0; i < BACKLOG_PER_TURN && waiting.hasNext(); i++) {
      changed.add(waiting.next());
      waiting.remove();
    }
    reconcile(now);
    return backlog.isEmpty() ? Long.MAX_VALUE : now;
  }

  /** A probe's result must not be credited to a path that has since changed. */
  void beforeResult(ProbeTarget target, long now) {
    if (!backlog.isEmpty()) {
      verdicts.prefixesProbedAt(target).filter(backlog::remove).forEach(changed::add);
    }
    reconcile(now);
  }

  private void reconcile(long now) {
    for (Prefix prefix = changed.pollFirst(); prefix != null; prefix = changed.pollFirst()) {
      List<Route> routes = table.at(prefix);
      if (isFrr && verdicts.isChecked(prefix)) {
        forgetEchoes(new Received(routes, localAs));
      }
      feed.routesChanged(prefix);
      verdicts.reconcile(prefix, routes, now);
    }
  }

  /**
   * Our own export, sent back by a neighbour, goes with the last real path. FRR will not say so.
   */
  private void forgetEchoes(Received received) {
    if (received.paths().isEmpty()) {
      for (Route route : received.droppedLoops()) {
        table.remove(route.neighbor(), route.view(), new Nlri(route.prefix(), route.pathId()));
      }
    }
  }
}
