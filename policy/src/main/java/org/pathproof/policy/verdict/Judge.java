package org.pathproof.policy.verdict;

import org.pathproof.model.ProbeResult;
import org.pathproof.model.State;
import org.pathproof.policy.verdict.CheckedPath.Finding;

/**
 * Turns probe results into findings, and findings into states.
 *
 * <pre>
 * NONE   to WORKS    a good probe
 * NONE   to BROKEN   a failed probe, corroborated
 * WORKS  to BROKEN   two failed probes in a row, or one wrong identity, corroborated
 * BROKEN to WORKS    a good probe; after flapping, only when damping allows
 * BROKEN to NONE     a minute of nothing but local errors
 * </pre>
 *
 * <p>A failure is corroborated when the agent is then shown to be sound, and the path fails once
 * more after that. The last step keeps the end of an outage here from being blamed on whichever
 * path is probed last. The agent is sound if another path of the prefix answers, or else if the
 * {@link MassFailureGuard} says so.
 *
 * <p>NONE is {@code pending}, WORKS is {@code valid}, and BROKEN is {@code invalid}. But an
 * operator's target has not agreed to answer, so a path to one is {@code invalid} only if it failed
 * while another path was reaching that target.
 */
final class Judge {
  private static final long BLIND_LIMIT_MILLIS = 60_000;

  private final ProbeSchedule schedule;
  private final MassFailureGuard guard;
  private DampingSettings damping;

  Judge(ProbeSchedule schedule, MassFailureGuard guard, DampingSettings damping) {
    this.schedule = schedule;
    this.guard = guard;
    this.damping = damping;
  }

  void setDamping(DampingSettings settings) {
    damping = settings;
  }

  /** Starts a new path from where an earlier agent left it. */
  void resume(CheckedPath path, Conclusion earlier) {
    path.evidence.add(earlier.evidence());
    path.finding = earlier.works() ? Finding.WORKS : Finding.BROKEN;
    path.stateSince = earlier.since();
    // The finding keeps tick 0, so that a failure counts as later than another path's success.
    path.lastFailureStartedTick = earlier.works() ? 0 : path.createdTick;
    if (earlier.evidence().result().outcome() != ProbeResult.Outcome.REACHED) {
      path.failures = 1;
      path.firstFailureTick = path.createdTick;
      path.lastFailure = earlier.evidence().result();
    }
    if (!earlier.flaps().isEmpty()) {
      path.damping = new Damping(damping);
      earlier.flaps().forEach(path.damping::turnedInvalid);
    }
  }

  void hear(CheckedPath path, Evidence evidence, long endTick) {
    path.record(evidence, endTick);
    long now = evidence.at();
    if (path.reachedTick == endTick && path.finding != Finding.WORKS) {
      path.recoversAt = path.damping == null ? now : path.damping.probeSucceeded(now);
      if (path.recoversAt <= now) {
        find(path, Finding.WORKS, now);
      } else {
        schedule.watchUntil(path.probe, path.recoversAt, now);
      }
    } else if (path.finding == Finding.BROKEN
        && path.cannotProbe()
        && now - path.probe.streakSince >= BLIND_LIMIT_MILLIS) {
      // An agent that cannot see a recovery must not keep the route out.
      path.failures = 0;
      find(path, Finding.NONE, now);
    }
  }

  /** Concludes what can be concluded, and asks for the probes that the rest needs. */
  void review(CheckedPrefix prefix, long now) {
    boolean needsGuard = false;
    for (CheckedPath path : prefix.paths) {
      if (path.isSuspect()) {
        needsGuard |= reviewSuspect(path, now);
      }
    }
    guard.setSuspect(prefix, needsGuard);
    askForComparisons(prefix);
  }

  /** Returns whether only the guard can take this path further. */
  private boolean reviewSuspect(CheckedPath path, long now) {
    CheckedPath witness = path.owner.pathReachedAfter(path.firstFailureTick);
    if (witness != null && path.soundTick == 0) {
      path.soundTick = witness.reachedTick;
    }
    if ((path.isTarget() && path.finding == Finding.NONE)
        || (witness != null && needsNoSecondProbe(path, witness))
        || (path.soundTick > 0 && path.lastFailureStartedTick > path.soundTick)) {
      find(path, Finding.BROKEN, now);
    } else if (path.soundTick > 0) {
      schedule.startAfter(path.probe, path.soundTick);
    } else if (othersHaveAnswered(path)) {
      if (path.finding == Finding.WORKS && path.failures == 1 && !path.metWrongIdentity()) {
        schedule.startAfter(path.probe, path.firstFailureTick);
      } else if (guard.isArmed()) {
        return true;
      } else {
        find(path, Finding.BROKEN, now);
      }
    }
    return false;
  }

  /**
   * A wrong identity is no accident; nor is silence on a new path while another works all along.
   */
  private static boolean needsNoSecondProbe(CheckedPath path, CheckedPath witness) {
    return path.metWrongIdentity()
        || (path.finding == Finding.NONE
            && witness.findingTick < path.firstFailureTick
            && witness.lastFailureStartedTick == 0);
  }

  /** Asks for the probes that are still missing, if any are. */
  private boolean othersHaveAnswered(CheckedPath path) {
    boolean answered = true;
    for (CheckedPath other : path.owner.paths) {
      if (other.answeredTick < path.firstFailureTick && !other.isSuspect()) {
        schedule.endSoon(other.probe);
        answered = false;
      }
    }
    return answered;
  }

  /** When one path starts to work, the validator may be back for the broken ones too. */
  private void askForComparisons(CheckedPrefix prefix) {
    for (CheckedPath path : prefix.paths) {
      if (path.finding == Finding.BROKEN) {
        long since = othersWorkingSince(path);
        if (since != Long.MAX_VALUE && (path.isTarget() || path.answeredTick < since)) {
          schedule.startAfter(path.probe, since);
        }
      }
    }
  }

  private void find(CheckedPath path, Finding finding, long now) {
    boolean lostWorkingPath = path.finding == Finding.WORKS;
    path.finding = finding;
    path.findingTick = schedule.tick();
    if (!lostWorkingPath) {
      return;
    }
    if (path.damping == null) {
      path.damping = new Damping(damping);
    }
    path.damping.turnedInvalid(now);
    if (path.owner.paths.stream().noneMatch(other -> other.finding == Finding.WORKS)) {
      // A path that flaps is better than none.
      for (CheckedPath other : path.owner.paths) {
        if (other.finding == Finding.BROKEN && other.failures == 0) {
          find(other, Finding.WORKS, now);
        }
      }
    }
  }

  /** The tick since which another path has been reaching the same validator, or the maximum. */
  private static long othersWorkingSince(CheckedPath path) {
    long since = Long.MAX_VALUE;
    for (CheckedPath other : path.owner.paths) {
      if (other.finding == Finding.WORKS
          && other.request.validator().equals(path.request.validator())) {
        since = Math.min(since, other.findingTick);
      }
    }
    return since;
  }

  static State state(CheckedPath path) {
    return switch (path.finding) {
      case NONE -> State.PENDING;
      case WORKS -> State.VALID;
      case BROKEN ->
          !path.isTarget() || othersWorkingSince(path) < path.lastFailureStartedTick
              ? State.INVALID
              : State.PENDING;
    };
  }

  String reason(CheckedPath path) {
    ProbeResult latest = path.latest();
    if (latest == null) {
      return "waiting for the first probe";
    }
    String failure = path.lastFailure == null ? "" : path.lastFailure.detail();
    if (path.cannotProbe()) {
      return (path.state == State.INVALID ? failure + "; now " : "")
          + "cannot probe (local error): "
          + latest.detail();
    }
    if (path.isSuspect()) {
      return failure
          + (guard.holds(path.owner)
              ? "; left as it was by the mass-failure guard"
              : "; confirming");
    }
    if (path.finding == Finding.BROKEN && path.failures == 0) {
      return "damped: it answers again, but failed "
          + (path.damping == null ? 0 : path.damping.recentFailures())
          + " times lately";
    }
    if (path.finding == Finding.BROKEN && path.isTarget()) {
      return failure
          + (path.state == State.INVALID
              ? "; another path reaches the target"
              : "; no other path reaches the target either, so it may be down");
    }
    return latest.detail();
  }
}
