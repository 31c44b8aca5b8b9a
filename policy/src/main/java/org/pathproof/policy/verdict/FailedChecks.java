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
import org.pathproof.policy.alerts.RouteChecks;
import org.pathproof.policy.table.Route;

/** The paths that an enforced control-plane check makes invalid, probed or not. */
final class FailedChecks {
  /** {@code lifted}: the operator has overridden a path without a probe as valid. */
  private record Failure(Route route, String reason, boolean probed, boolean lifted) {
    boolean standsAlone() {
      return !probed && !lifted;
    }
  }

  private final Map<Prefix, List<Failure>> byPrefix = new HashMap<>();
  private final RouteChecks checks;
  private final RestoredPrefixes restored;
  private final Overrides overrides;
  private final VerdictCounts counts;

  FailedChecks(
      RouteChecks checks, RestoredPrefixes restored, Overrides overrides, VerdictCounts counts) {
    this.counts = counts;
    this.checks = checks;
    this.restored = restored;
    this.overrides = overrides;
  }

  /** After a restart, what is stored stands in until the checks can see the whole table. */
  @Nullable String check(Route route) {
    if (!checks.isEnforcedOn(route)) {
      return null;
    }
    String failure = checks.failure(route);
    return failure != null ? failure : restored.failedCheck(route);
  }

  /** {@code added} hears of each path without a check that did not fail before. */
  void update(
      Prefix prefix,
      List<Route> routes,
      Predicate<Route> isProbed,
      BiConsumer<Route, String> added) {
    if (!checks.enforcesAny() && byPrefix.isEmpty()) {
      return;
    }
    List<Failure> found = new ArrayList<>(0);
    for (Route route : routes) {
      String reason = check(route);
      if (reason != null) {
        Failure failedCheck = failedCheck(route, reason, isProbed.test(route));
        found.add(failedCheck);
        if (find(route) == null && failedCheck.standsAlone()) {
          added.accept(route, reason);
        }
      }
    }
    store(prefix, found);
  }

  /** Call it when the overrides of a prefix have changed. Returns whether a path of it fails. */
  boolean applyOverrides(Prefix prefix) {
    store(
        prefix,
        of(prefix).stream().map(old -> failedCheck(old.route, old.reason, old.probed)).toList());
    return byPrefix.containsKey(prefix);
  }

  private Failure failedCheck(Route route, String reason, boolean probed) {
    VerdictOverride override = overrides.covering(route);
    return new Failure(
        route, reason, probed, !probed && override != null && override.state() == State.VALID);
  }

  private void store(Prefix prefix, List<Failure> failedChecks) {
    count(failedChecks, 1);
    count(of(prefix), -1);
    byPrefix.compute(prefix, (key, before) -> failedChecks.isEmpty() ? null : failedChecks);
  }

  private void count(List<Failure> failedChecks, int sign) {
    failedChecks.stream()
        .filter(Failure::standsAlone)
        .forEach(failedCheck -> counts.add(failedCheck.route, State.INVALID, sign));
  }

  private List<Failure> of(Prefix prefix) {
    return byPrefix.isEmpty() ? List.of() : byPrefix.getOrDefault(prefix, List.of());
  }

  private @Nullable Failure find(Route route) {
    for (Failure failedCheck : of(route.prefix())) {
      if (failedCheck.route.isSamePath(route) && failedCheck.route.view() == route.view()) {
        return failedCheck;
      }
    }
    return null;
  }

  @Nullable String reason(Route route) {
    Failure failedCheck = find(route);
    return failedCheck == null || failedCheck.lifted ? null : failedCheck.reason;
  }

  @Nullable String cause(Route route) {
    Failure failedCheck = find(route);
    return failedCheck == null ? null : failedCheck.reason;
  }

  boolean isLifted(Route route) {
    Failure failedCheck = find(route);
    return failedCheck != null && failedCheck.lifted;
  }

  Set<Prefix> prefixes() {
    return byPrefix.keySet();
  }

  /** Lifted ones too. */
  Stream<Route> unprobedRoutes(Prefix prefix) {
    return of(prefix).stream().filter(failedCheck -> !failedCheck.probed).map(Failure::route);
  }
}
