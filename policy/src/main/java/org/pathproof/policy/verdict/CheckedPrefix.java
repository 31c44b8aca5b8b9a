package org.pathproof.policy.verdict;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.policy.table.Route;

/** The checked paths of one prefix. They are judged together. */
final class CheckedPrefix {
  final Prefix prefix;
  final List<CheckedPath> paths = new ArrayList<>(2);

  CheckedPrefix(Prefix prefix) {
    this.prefix = prefix;
  }

  @Nullable CheckedPath pathOf(Route route) {
    for (CheckedPath path : paths) {
      if (path.route.isSamePath(route)) {
        return path;
      }
    }
    return null;
  }

  @Nullable CheckedPath pathReachedAfter(long tick) {
    for (CheckedPath path : paths) {
      if (path.reachedTick > tick && path.failures == 0) {
        return path;
      }
    }
    return null;
  }

  /** Whether its failing would be news. A prefix that is long dead says nothing about the agent. */
  boolean isExpectedToWork() {
    return paths.stream()
        .anyMatch(
            path -> path.proven || (path.isUntested() && !path.isTarget() && !path.cannotProbe()));
  }
}
