package org.pathproof.policy.verdict;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;

/**
 * Starts probes when they are wanted or due, at most one at a time for each target.
 *
 * <p>It also hands out ticks, which put events in an exact order where milliseconds cannot.
 */
final class ProbeSchedule {
  private static final long SOONEST_AFTER_FAILURE = 5_000;
  private static final long SOONEST_AFTER_LOCAL_ERROR = 1_000;
  private static final long LATEST_AFTER_LOCAL_ERROR = 30_000;
  private static final double JITTER = 0.25;

  private final Map<ProbeTarget, SharedProbe> probes = new HashMap<>();
  private final ProbeTimers timers = new ProbeTimers();
  private final Queue<SharedProbe> ready = new ArrayDeque<>();
  private long recheck;
  private final RandomGenerator random;
  private long ticks;

  ProbeSchedule(Duration recheck, RandomGenerator random) {
    this.recheck = recheck.toMillis();
    this.random = random;
  }

  /** Probes that are due later than a new interval allows are spread over it. */
  void setRecheck(Duration interval, long now) {
    recheck = interval.toMillis();
    for (SharedProbe late : timers.dueAfter(now + recheck)) {
      timers.set(late, now + random.nextLong(recheck));
    }
  }

  long tick() {
    return ++ticks;
  }

  SharedProbe of(ProbeTarget target) {
    return probes.computeIfAbsent(target, key -> new SharedProbe(tick(), key));
  }

  void detach(CheckedPath path) {
    SharedProbe probe = path.probe;
    probe.paths.remove(path);
    if (probe.paths.isEmpty() && probe.cancel != null) {
      probe.cancel.run();
    }
    dropIfUnused(probe);
  }

  private boolean dropIfUnused(SharedProbe probe) {
    if (!probe.paths.isEmpty() || probe.isRunning()) {
      return false;
    }
    timers.remove(probe);
    probes.remove(probe.target);
    return true;
  }

  /** Sees to it that a probe has started, or will start, after this tick. */
  void startAfter(SharedProbe probe, long tick) {
    if (probe.startedTick < tick && !probe.wanted) {
      probe.wanted = true;
      if (!probe.isRunning()) {
        timers.remove(probe);
        ready.add(probe);
      }
    }
  }

  /** Sees to it that a probe ends after now. */
  void endSoon(SharedProbe probe) {
    if (!probe.isRunning()) {
      startAfter(probe, tick());
    }
  }

  /** Returns the probe that has ended, or null if no path needs it any more. */
  @Nullable SharedProbe ended(ProbeTarget target, ProbeResult result, long now) {
    SharedProbe probe = requireNonNull(probes.get(target));
    probe.cancel = null;
    if (dropIfUnused(probe)) {
      return null;
    }
    if (probe.streak != result.outcome()) {
      probe.streak = result.outcome();
      probe.streakSince = now;
    }
    if (probe.wanted) {
      ready.add(probe);
    } else {
      long pause = Math.min(recheck, pauseAfter(result, now - probe.streakSince));
      timers.set(probe, now + Math.max(1, (long) (pause * (1 - JITTER * random.nextDouble()))));
    }
    return probe;
  }

  /** Most outages are short, so the pause grows with the length of the outage. */
  private long pauseAfter(ProbeResult result, long streakMillis) {
    return switch (result.outcome()) {
      case REACHED -> recheck;
      case UNREACHABLE, WRONG_IDENTITY -> Math.max(SOONEST_AFTER_FAILURE, streakMillis / 4);
      case LOCAL_ERROR ->
          Math.min(LATEST_AFTER_LOCAL_ERROR, Math.max(SOONEST_AFTER_LOCAL_ERROR, streakMillis / 4));
    };
  }

  /** A damped path that works is watched closely, since any failure restarts its wait. */
  void watchUntil(SharedProbe probe, long until, long now) {
    long due = Math.min(until, now + SOONEST_AFTER_FAILURE);
    if (due < probe.dueAt && timers.remove(probe)) {
      timers.set(probe, due);
    }
  }

  /** Starts what is wanted or due, and returns when the next timer runs out. */
  long start(long now, Function<ProbeTarget, Runnable> prober) {
    while (timers.nextDue() <= now) {
      ready.add(timers.takeFirst());
    }
    for (SharedProbe probe = ready.poll(); probe != null; probe = ready.poll()) {
      probe.wanted = false;
      if (!probe.paths.isEmpty()) {
        probe.startedTick = tick();
        probe.cancel = prober.apply(probe.target);
      }
    }
    return timers.nextDue();
  }
}
