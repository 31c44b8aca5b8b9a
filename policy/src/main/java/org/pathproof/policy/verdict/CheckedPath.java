package org.pathproof.policy.verdict;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.learning.VerifiedPaths;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.State;
import org.pathproof.policy.table.Route;

/** The probe results of one path, since its next hop, AS path or validator last changed. */
final class CheckedPath {
  private static final int EVIDENCE_KEPT = 5;

  final CheckedPrefix owner;
  final CheckRequest request;
  final SharedProbe probe;
  final long createdTick;
  final List<FinishedProbe> evidence = new ArrayList<>(2);
  Route route;

  /** Only {@link VerdictMachine} changes it. */
  PathHealth health = PathHealth.NEW;

  /** It is working, or was until the present doubt. */
  boolean proven;

  long provenTick;
  State state = State.PENDING;
  long stateSince;
  boolean hadVerdict;
  @Nullable Damping damping;

  /** It worked when it was last here, and has not failed since. */
  boolean verifiedBefore;

  /** Failed probes since the last good one. */
  int failures;

  @Nullable ProbeResult lastFailure;

  // Ticks: the end of the latest probe, of the latest good one, and of the first failure in this
  // run of failures; then the start of the latest failure.
  long answeredTick;
  long reachedTick;
  long firstFailureTick;
  long lastFailureStartedTick;

  /** While it is being confirmed: when the agent was shown to be sound. */
  long soundTick;

  CheckedPath(
      CheckedPrefix owner,
      Route route,
      CheckRequest request,
      SharedProbe probe,
      long tick,
      long now) {
    this.owner = owner;
    this.route = route;
    this.request = request;
    this.probe = probe;
    this.createdTick = tick;
    this.stateSince = now;
  }

  long key() {
    return VerifiedPaths.key(
        route.prefix(),
        route.neighbor().peer().address(),
        route.attributes().asPath(),
        probe.target);
  }

  boolean isTarget() {
    return request.source() == CheckRequest.Source.TARGET;
  }

  /** It has been found neither working nor broken. */
  boolean isUntested() {
    return !proven && !health.isDown();
  }

  boolean metWrongIdentity() {
    return lastFailure != null && lastFailure.outcome() == ProbeResult.Outcome.WRONG_IDENTITY;
  }

  @Nullable ProbeResult latest() {
    return evidence.isEmpty() ? null : evidence.get(evidence.size() - 1).result();
  }

  boolean cannotProbe() {
    ProbeResult latest = latest();
    return latest != null && latest.outcome() == ProbeResult.Outcome.LOCAL_ERROR;
  }

  void record(FinishedProbe probed, long endTick) {
    if (evidence.size() == EVIDENCE_KEPT) {
      evidence.remove(0);
    }
    evidence.add(probed);
    answeredTick = endTick;
    switch (probed.result().outcome()) {
      case REACHED -> {
        failures = 0;
        reachedTick = endTick;
      }
      case UNREACHABLE, WRONG_IDENTITY -> {
        if (failures++ == 0) {
          firstFailureTick = endTick;
        }
        lastFailureStartedTick = probe.startedTick;
        lastFailure = probed.result();
        if (damping != null) {
          damping.probeFailed();
        }
      }
      case LOCAL_ERROR -> {}
    }
  }

  /** A broken path to a target is pending until a probe has compared it with a working one. */
  private boolean isUndecided() {
    return state == State.PENDING
        && !cannotProbe()
        && (isUntested() || probe.isRunning() || probe.wanted);
  }

  /** Whether this agent's own probes have yet to conclude anything. */
  boolean awaitsProbes() {
    return answeredTick == 0 || isUndecided() || (health.isInDoubt() && !cannotProbe());
  }

  PathStatus status() {
    List<Duration> trips =
        evidence.stream()
            .map(probe -> probe.result().roundTrip())
            .filter(Objects::nonNull)
            .collect(Collectors.toList());
    List<Duration> recent = trips.subList(Math.max(0, trips.size() - 3), trips.size());
    Collections.sort(recent);

    return new PathStatus(
        state,
        isUndecided(),
        recent.isEmpty() ? null : recent.get((recent.size() - 1) / 2),
        evidence.isEmpty() ? 0 : evidence.get(evidence.size() - 1).at());
  }

  CheckReport report() {
    return new CheckReport(
        request,
        probe.target.egress(),
        stateSince,
        List.copyOf(evidence),
        probe.isRunning() || probe.wanted ? null : probe.dueAt);
  }
}
