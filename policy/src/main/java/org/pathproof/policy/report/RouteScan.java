package org.pathproof.policy.report;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.policy.steer.Moves;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.PathReport;
import org.pathproof.policy.verdict.Verdicts;

/** One bounded look at the table. It ends between two prefixes, so a prefix can be its cursor. */
final class RouteScan {
  private static final int MOST_ENTRIES = 2_000;

  /** Looking a prefix up costs several times as much as passing an entry. */
  private static final int MOST_LOOKUPS = 500;

  private final RouteTable table;
  private final Verdicts verdicts;
  private final Moves moves;
  private final long localAs;
  private final RouteQuery query;
  private final int enough;
  private final List<PathReport> paths = new ArrayList<>();
  private @Nullable Prefix firstLeftOut;

  RouteScan(
      RouteTable table,
      Verdicts verdicts,
      Moves moves,
      long localAs,
      RouteQuery query,
      int enough) {
    this.table = table;
    this.verdicts = verdicts;
    this.moves = moves;
    this.localAs = localAs;
    this.query = query;
    this.enough = enough;
  }

  Reports.Page from(Prefix cursor) {
    Prefix from = cursor.compareTo(query.first()) < 0 ? query.first() : cursor;
    NavigableSet<Prefix> candidates = candidates();
    Prefix next =
        candidates == null
            ? table.scan(from, query.last(), MOST_ENTRIES, this::visit)
            : lookUp(candidates.tailSet(from, true));
    return new Reports.Page(paths, firstLeftOut != null ? firstLeftOut : next);
  }

  /** Null if any prefix in the query's range may have a route that it selects. */
  private @Nullable NavigableSet<Prefix> candidates() {
    Prefix prefix = query.prefix();
    if (prefix != null && query.match() == RouteQuery.Match.COVERING) {
      return IntStream.rangeClosed(0, prefix.length())
          .mapToObj(length -> Prefix.of(prefix.address(), length))
          .collect(Collectors.toCollection(TreeSet::new));
    }
    if (query.steered()) {
      return moves.confirmed();
    }
    return query.state() == null ? null : verdicts.index().prefixes(query.state());
  }

  private @Nullable Prefix lookUp(Set<Prefix> prefixes) {
    Prefix last = query.last();
    int lookups = 0;
    for (Prefix prefix : prefixes) {
      if (firstLeftOut != null || prefix.compareTo(last) > 0) {
        break;
      }
      if (lookups++ == MOST_LOOKUPS) {
        return prefix;
      }
      table.at(prefix).forEach(this::visit);
    }
    return null;
  }

  private void visit(Route route) {
    if (firstLeftOut != null
        || !query.selects(route, localAs)
        || (query.steered() && !moves.confirmed().contains(route.prefix()))
        || (query.state() != null && query.state() != verdicts.state(route))) {
      return;
    }
    if (paths.size() >= enough
        && !paths.get(paths.size() - 1).route().prefix().equals(route.prefix())) {
      firstLeftOut = route.prefix();
    } else {
      // Asking the kernel about each route of a whole table would slow a listing severalfold.
      boolean asks = query.match() != RouteQuery.Match.WITHIN || verdicts.isChecked(route.prefix());
      paths.add(verdicts.report(route).seenInUse(asks ? moves.isInUse(route) : null));
    }
  }
}
