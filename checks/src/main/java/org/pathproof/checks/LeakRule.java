package org.pathproof.checks;

import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.learning.AsGraph;
import org.pathproof.checks.learning.RoutingModel;

/**
 * Finds a small AS that carries routes which it should only use. That is the paper's first
 * constraint, that a path crosses the core once, and two cases which that misses: a stub with
 * enough links to be in the core, and a leak by the very first AS.
 *
 * <p>One vantage point sees too little of the core, so whatever has been seen before is let pass.
 */
final class LeakRule {
  private LeakRule() {}

  static @Nullable Anomaly check(int[] hops, Sender sender, RoutingModel model) {
    int first = sender.firstForeignHop(hops);
    Anomaly valley = valley(hops, sender.mayBeProvider() ? 1 : 0, model);
    return valley != null ? valley : coreCrossedTwice(hops, first, model);
  }

  private static @Nullable Anomaly valley(int[] hops, int first, RoutingModel model) {
    AsGraph graph = model.graph();
    int lastCore = hops.length - 1;
    while (lastCore >= 0 && !graph.isCore(hops[lastCore])) {
      lastCore--;
    }
    for (int i = first; i + 1 < hops.length; i++) {
      int carrier = hops[i];
      int next = hops[i + 1];
      boolean stub = !graph.givesTransit(carrier);
      if ((!stub && graph.isCore(carrier)) || model.knowsLink(carrier, next)) {
        continue;
      }
      if (model.knowsLink(next, carrier)) {
        // With a new link on its other side, it may just have begun to sell transit.
        boolean betweenUpstreams = stub && (i == 0 || model.knowsLink(hops[i - 1], carrier));
        return leak(
            betweenUpstreams ? Grade.HIGH : Grade.MEDIUM,
            carrier,
            (stub ? "has never given transit, and now " : "")
                + "passes on a route from its upstream "
                + name(next));
      }
      if (stub && lastCore > i) {
        return leak(
            Grade.MEDIUM,
            carrier,
            "has never given transit, and now passes on a route from the core "
                + name(hops[lastCore]));
      }
    }
    return null;
  }

  private static @Nullable Anomaly coreCrossedTwice(int[] hops, int first, RoutingModel model) {
    Anomaly found = null;
    int left = -1;
    for (int right = first; right < hops.length; right++) {
      if (!model.graph().isCore(hops[right])) {
        continue;
      }
      for (int i = left + 1; left >= 0 && i < right; i++) {
        if (!model.knowsSequence(hops, i)) {
          String detail =
              "is outside the core, but joins the core "
                  + name(hops[left])
                  + " and "
                  + name(hops[right]);
          if (!model.knowsLink(hops[i], hops[i + 1])) {
            return leak(Grade.MEDIUM, hops[i], detail);
          }
          found = leak(Grade.LOW, hops[i], detail + "; it is known to carry " + name(hops[i + 1]));
        }
      }
      left = right;
    }
    return found;
  }

  private static Anomaly leak(Grade grade, int suspect, String deed) {
    return new Anomaly(
        AlertKind.LEAK, grade, Integer.toUnsignedLong(suspect), name(suspect) + " " + deed);
  }

  static String name(int asn) {
    return "AS" + Integer.toUnsignedString(asn);
  }
}
