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
import org.pathproof.model.State;
import org.pathproof.policy.check.RouteChecks;
import org.pathproof.policy.table.Route;

/** The paths that an enforced control-plane check makes invalid, probed or not. */
final class Objections {
  /** {@code lifted}: the operator has pinned a path without a probe as valid. */
  private record Objection(Route route, String reason, boolean probed, boolean lifted) {
    boolean standsAlone() {
      return !probed && !lifted;
    }
  }

  private final Map<Prefix, List<Objection>> byPrefix = new HashMap<>();
  private final RouteChecks checks;
  private final Pins pins;
  private final Tally tally;

  Objections(RouteChecks checks, Pins pins, Tally tally) {
    this.tally = tally;
    this.checks = checks;
    this.pins = pins;
  }

  /** {@code added} hears of each path without a check that was not objected to before. */
  void update(
      Prefix prefix,
      List<Route> routes,
      Predicate<Route> isProbed,
      BiConsumer<Route, String> added) {
    if (!checks.enforcesAny() && byPrefix.isEmpty()) {
      return;
    }
    List<Objection> found = new ArrayList<>(0);
    for (Route route : routes) {
      String reason = checks.objection(route);
      if (reason != null) {
        Objection objection = objection(route, reason, isProbed.test(route));
        found.add(objection);
        if (find(route) == null && objection.standsAlone()) {
          added.accept(route, reason);
        }
      }
    }
    store(prefix, found);
  }

  /** Call it when the overrides of a prefix have changed. Returns whether it has objections. */
  boolean applyPins(Prefix prefix) {
    store(
        prefix,
        of(prefix).stream().map(old -> objection(old.route, old.reason, old.probed)).toList());
    return byPrefix.containsKey(prefix);
  }

  private Objection objection(Route route, String reason, boolean probed) {
    Pin pin = pins.covering(route);
    return new Objection(
        route, reason, probed, !probed && pin != null && pin.state() == State.VALID);
  }

  private void store(Prefix prefix, List<Objection> objections) {
    count(objections, 1);
    count(of(prefix), -1);
    byPrefix.compute(prefix, (key, before) -> objections.isEmpty() ? null : objections);
  }

  private void count(List<Objection> objections, int sign) {
    objections.stream()
        .filter(Objection::standsAlone)
        .forEach(objection -> tally.add(objection.route, State.INVALID, sign));
  }

  private List<Objection> of(Prefix prefix) {
    return byPrefix.isEmpty() ? List.of() : byPrefix.getOrDefault(prefix, List.of());
  }

  private @Nullable Objection find(Route route) {
    for (Objection objection : of(route.prefix())) {
      if (objection.route.isSamePath(route) && objection.route.view() == route.view()) {
        return objection;
      }
    }
    return null;
  }

  @Nullable String reason(Route route) {
    Objection objection = find(route);
    return objection == null || objection.lifted ? null : objection.reason;
  }

  @Nullable String cause(Route route) {
    Objection objection = find(route);
    return objection == null ? null : objection.reason;
  }

  boolean isLifted(Route route) {
    Objection objection = find(route);
    return objection != null && objection.lifted;
  }

  Set<Prefix> prefixes() {
    return byPrefix.keySet();
  }

  /** Lifted ones too. */
  Stream<Route> unprobedRoutes(Prefix prefix) {
    return of(prefix).stream().filter(objection -> !objection.probed).map(Objection::route);
  }
}
