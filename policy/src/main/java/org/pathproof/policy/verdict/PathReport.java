package org.pathproof.policy.verdict;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.Verdict;
import org.pathproof.policy.alerts.Findings;
import org.pathproof.policy.table.Route;

/**
 * A route with its verdict, and its check if it has one. {@code inUse} is null if it is not seen
 * whether traffic takes it.
 */
public record PathReport(
    Route route,
    Verdict verdict,
    @Nullable CheckReport check,
    Findings findings,
    @Nullable Boolean inUse) {
  public PathReport(Route route, Verdict verdict, @Nullable CheckReport check, Findings findings) {
    this(route, verdict, check, findings, null);
  }

  public PathReport seenInUse(@Nullable Boolean seen) {
    return new PathReport(route, verdict, check, findings, seen);
  }
}
