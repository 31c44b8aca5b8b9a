package org.pathproof.policy.verdict;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.policy.check.RouteChecks;
import org.pathproof.policy.table.Route;

/** The paths that an enforced control-plane check makes invalid, probed or not. */
final class Objections {
  private record Objection(Route route, String reason, boolean probed) {}

  private final Map<Prefix, List<Objection>> byPrefix = new HashMap<>();
  private final RouteChecks checks;
  private int unprobed;

  Objections(RouteChecks checks) {
    this.checks = checks;
  }

  /** {@code added} hears of each path without a check that was not objected to before. */
  void update(
      Prefix prefix,
      List<Route> routes,
      Predicate<Route> isProbed,
      BiConsumer<Route, String> added) {
    if (!checks.enforcesAny()) {
      return;
    }
    List<Objection> found = new ArrayList<>(0);
    for (Route route : routes) {
      String reason = checks.objection(route);
      if (reason != null) {
        found.add(new Objection(route, reason, isProbed.test(route)));
        if (reason(route) == null && !isProbed.test(route)) {
          added.accept(route, reason);
        }
      }
    }
    List<Objection> before =
        found.isEmpty() ? byPrefix.remove(prefix) : byPrefix.put(prefix, found);
    unprobed += unprobed(found) - (before == null ? 0 : unprobed(before));
  }

  private static int unprobed(List<Objection> objections) {
    return (int) objections.stream().filter(objection -> !objection.probed).count();
  }

  @Nullable String reason(Route route) {
    for (Objection objection :
        byPrefix.isEmpty()
            ? List.<Objection>of()
            : byPrefix.getOrDefault(route.prefix(), List.of())) {
      if (objection.route.isSamePath(route) && objection.route.view() == route.view()) {
        return objection.reason;
      }
    }
    return null;
  }

  Set<Prefix> prefixes() {
    return byPrefix.keySet();
  }

  /** The number of paths that are invalid without having a check. */
  int unprobed() {
    return unprobed;
  }

  Stream<Route> unprobedRoutes() {
    return byPrefix.values().stream()
        .flatMap(List::stream)
        .filter(objection -> !objection.probed)
        .map(Objection::route);
  }
}
