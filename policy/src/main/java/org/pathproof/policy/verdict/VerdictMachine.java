package org.pathproof.policy.verdict;

import org.pathproof.model.ProbeResult;
import org.pathproof.model.State;
import org.pathproof.policy.settings.DampingSettings;
import org.pathproof.policy.verdict.PathHealth.Event;

/** Turns probe results into the events of {@link PathHealth}, and that into a verdict. */
final class VerdictMachine {
  private static final long BLIND_LIMIT_MILLIS = 60_000;

  private final ProbeSchedule schedule;
  private final MassFailureGuard guard;
  private DampingSettings damping;

  VerdictMachine(ProbeSchedule schedule, MassFailureGuard guard, DampingSettings damping) {
    this.schedule = schedule;
    this.guard = guard;
    this.damping = damping;
  }

  void setDamping(DampingSettings settings) {
    damping = settings;
  }

  /**
   * An operator's target has not agreed to answer, so a path to one is invalid only if it failed
   * while another path was reaching that target.
   */
  static State state(CheckedPath path) {
    if (!path.health.isDown()) {
      return path.proven ? State.VALID : State.PENDING;
    }
    return !path.isTarget() || othersWorkingSince(path) < path.lastFailureStartedTick
        ? State.INVALID
        : State.PENDING;
  }

  /**
   * When a path turns invalid: it fails, the agent is then shown to be sound, and it fails once
   * more. The last step keeps the end of an outage here from being blamed on whichever path is
   * probed last. The agent is sound if another path of the prefix answers, or else if the {@link
   * MassFailureGuard} says so.
   *
   * @return whether only the guard can take this path further
   */
  private boolean reviewDoubt(CheckedPath path, long now) {
    CheckedPath answering = path.owner.pathReachedAfter(path.firstFailureTick);
    if (answering != null && path.health == PathHealth.SUSPECTED) {
      path.soundTick = answering.reachedTick;
      move(path, Event.AGENT_SHOWN_SOUND, now);
    }
    boolean confirming = path.health == PathHealth.CONFIRMING;
    // A target that has never answered needs no second probe here, since state() asks for more.

    if ((confirming && path.lastFailureStartedTick > path.soundTick)
        || (answering != null && needsNoSecondProbe(path, answering))
        || (path.isTarget() && !path.proven)) {
      move(path, Event.FAILURE_CONFIRMED, now);
    } else if (confirming) {
      schedule.startAfter(path.probe, path.soundTick);
    } else if (othersHaveAnswered(path)) {
      if (path.proven && path.failures == 1 && !path.metWrongIdentity()) {
        schedule.startAfter(path.probe, path.firstFailureTick);
      } else if (guard.isArmed()) {
        return true;
      } else {
        move(path, Event.FAILURE_CONFIRMED, now);
      }
    }
    return false;
  }

  /**
   * A wrong identity is no accident; nor is silence on a new path while another works all along.
   */
  private static boolean needsNoSecondProbe(CheckedPath path, CheckedPath answering) {
    return path.metWrongIdentity()
        || (!path.proven
            && answering.provenTick < path.firstFailureTick
            && answering.lastFailureStartedTick == 0);
  }

  /** Asks for the probes that are still missing, if any are. */
  private boolean othersHaveAnswered(CheckedPath path) {
    boolean answered = true;
    for (CheckedPath other : path.owner.paths) {
      if (other.answeredTick < path.firstFailureTick && !other.health.isInDoubt()) {
        schedule.endSoon(other.probe);
        answered = false;
      }
    }
    return answered;
  }

  void probeEnded(CheckedPath path, FinishedProbe probe, long endTick) {
    path.record(probe, endTick);
    long now = probe.at();
    if (path.reachedTick == endTick) {
      long recoversAt =
          path.proven || path.damping == null ? now : path.damping.probeSucceeded(now);
      move(path, recoversAt <= now ? Event.ANSWERED : Event.ANSWERED_WHILE_DAMPED, now);
      if (recoversAt > now) {
        schedule.watchUntil(path.probe, recoversAt, now);
      }
    } else if (!path.cannotProbe()) {
      move(path, Event.FAILED, now);
    } else if (path.health.isDown() && now - path.probe.streakSince >= BLIND_LIMIT_MILLIS) {
      path.failures = 0;
      move(path, Event.UNPROBED_FOR_LONG, now);
    }
  }

  /** The guard has found that other prefixes answer. */
  void agentIsSound(CheckedPrefix prefix, long now) {
    long tick = schedule.tick();
    for (CheckedPath path : prefix.paths) {
      path.soundTick = tick;
      move(path, Event.AGENT_SHOWN_SOUND, now);
    }
  }

  /** Concludes what can be concluded, and asks for the probes that the rest needs. */
  void review(CheckedPrefix prefix, long now) {
    boolean needsGuard = false;
    for (CheckedPath path : prefix.paths) {
      if (path.health.isInDoubt()) {
        needsGuard |= reviewDoubt(path, now);
      }
    }
    guard.setSuspect(prefix, needsGuard);
    askForComparisons(prefix);
  }

  /** When one path starts to work, the validator may be back for the broken ones too. */
  private void askForComparisons(CheckedPrefix prefix) {
    for (CheckedPath path : prefix.paths) {
      if (path.health.isDown()) {
        long since = othersWorkingSince(path);
        if (since != Long.MAX_VALUE && (path.isTarget() || path.answeredTick < since)) {
          schedule.startAfter(path.probe, since);
        }
      }
    }
  }

  private void move(CheckedPath path, Event event, long now) {
    boolean wasProven = path.proven;
    path.health = path.health.after(event);
    path.proven = path.health == PathHealth.WORKING || (wasProven && path.health.isInDoubt());
    if (path.proven && !wasProven) {
      path.provenTick = schedule.tick();
    } else if (wasProven && !path.proven) {
      if (path.damping == null) {
        path.damping = new Damping(damping);
      }
      path.damping.turnedInvalid(now);
      if (path.owner.paths.stream().noneMatch(other -> other.proven)) {
        path.owner.paths.forEach(other -> move(other, Event.LAST_WORKING_PATH_LOST, now));
      }
    }
  }

  /** The tick since which another path has been reaching the same validator, or the maximum. */
  private static long othersWorkingSince(CheckedPath path) {
    long since = Long.MAX_VALUE;
    for (CheckedPath other : path.owner.paths) {
      if (other.proven && other.request.validator().equals(path.request.validator())) {
        since = Math.min(since, other.provenTick);
      }
    }
    return since;
  }

  /** Starts a new path from where an earlier agent left it. */
  void resume(CheckedPath path, SavedVerdict earlier) {
    path.evidence.add(earlier.evidence());
    path.health = earlier.works() ? PathHealth.WORKING : PathHealth.DAMPED;
    path.stateSince = earlier.since();
    // It is proven at tick 0, so that a failure counts as later than another path's success.
    path.proven = earlier.works();
    path.lastFailureStartedTick = earlier.works() ? 0 : path.createdTick;
    if (earlier.evidence().result().outcome() != ProbeResult.Outcome.REACHED) {
      path.failures = 1;
      path.firstFailureTick = path.createdTick;
      path.lastFailure = earlier.evidence().result();
      move(path, Event.FAILED, earlier.since());
    }
    if (!earlier.flaps().isEmpty()) {
      path.damping = new Damping(damping);
      earlier.flaps().forEach(path.damping::turnedInvalid);
    }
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
    return switch (path.health) {
      case NEW, WORKING -> latest.detail();
      case SUSPECTED, CONFIRMING ->
          failure
              + (guard.holds(path.owner)
                  ? "; left as it was by the mass-failure guard"
                  : "; confirming");
      case DAMPED ->
          "damped: it answers again, but failed "
              + (path.damping == null ? 0 : path.damping.recentFailures())
              + " times lately";
      case BROKEN ->
          !path.isTarget()
              ? latest.detail()
              : failure
                  + (path.state == State.INVALID
                      ? "; another path reaches the target"
                      : "; no other path reaches the target either, so it may be down");
    };
  }
}
