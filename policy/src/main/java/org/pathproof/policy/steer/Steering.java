package org.pathproof.policy.steer;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Changes;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.policy.alerts.RouteChecks;
import org.pathproof.policy.readback.Goal;
import org.pathproof.policy.readback.ReadBack;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.RestoredPrefixes;
import org.pathproof.policy.verdict.Verdicts;

/** Keeps the choice for each prefix in step with routes and verdicts, and under the limit. */
public final class Steering {
  private static final long KEEP_UP_MILLIS = 1_000;

  /** A change to the choice for a prefix. Null means no cause to steer. */
  public record Change(Prefix prefix, @Nullable Choice before, @Nullable Choice after) {}

  private final Ranks ranks;
  private final Verdicts verdicts;
  private final Kernel kernel;
  private final boolean paired;
  private final Obstacles obstacles;
  private final RestoredPrefixes restored;
  private final Changes<Change> changes = new Changes<>();
  private final Map<Prefix, Choice> choices = new HashMap<>();
  private final NavigableSet<Prefix> dirty = new TreeSet<>();
  private final NavigableSet<Prefix> overLimit = new TreeSet<>();
  private final NavigableSet<Prefix> declined = new TreeSet<>();

  /**
   * The prefixes with a bad path. The kernel follows the router's reports late, and tells nobody.
   */
  private final ReadBack<Goal> kernelWatch = new ReadBack<>();

  // Both are null while steering is off.
  private @Nullable SteeringSettings settings;
  private @Nullable Chooser chooser;

  private int steered;
  private long keepUpAt;

  public Steering(
      PolicySettings policy,
      Ranks ranks,
      Verdicts verdicts,
      RouteChecks checks,
      AgentSession session,
      Kernel kernel,
      RestoredPrefixes restored) {
    this.ranks = ranks;
    this.verdicts = verdicts;
    this.kernel = kernel;
    paired = policy.router().paired();
    this.restored = restored;
    obstacles = new Obstacles(policy, checks, session);
    reconfigure(policy.steering());
  }

  /** The caller then reports every checked prefix as changed. */
  public void reconfigure(@Nullable SteeringSettings changed) {
    if (!Objects.equals(changed, settings)) {
      chooser =
          changed == null
              ? null
              : new Chooser(
                  changed,
                  paired,
                  obstacles,
                  route -> restored.wasFastest(route) || isFastest(route));
      keepUpAt = 0;
    }
    settings = changed;
  }

  public void copiesChecked(CopyCheck check) {
    if (!check.equals(obstacles.copies)) {
      obstacles.copies = check;
      reviewAll();
    }
  }

  /** For when something has changed that any choice may rest on. */
  public void reviewAll() {
    dirty.addAll(choices.keySet());
  }

  /** For a prefix whose verdicts have changed, or been borne out. */
  public void changed(Prefix prefix) {
    if (chooser != null || choices.containsKey(prefix)) {
      dirty.add(prefix);
    }
  }

  public void routesChanged(Prefix prefix, long now) {
    changed(prefix);
    kernelWatch.lookSoon(prefix, now);
  }

  /**
   * Renews the lease in the kernel, and chooses anew where something has changed. Returns when to
   * call again.
   */
  public long advance(boolean paused, long now) {
    if (now >= keepUpAt) {
      keepUpAt = now + KEEP_UP_MILLIS;
      String obstacle =
          kernel.keepUp(settings != null && settings.way() == SteeringSettings.Way.KERNEL);
      if (!Objects.equals(obstacle, obstacles.kernel)) {
        obstacles.kernel = obstacle;
        reviewAll();
      }
    }
    kernelWatch.advance(now);
    while (!dirty.isEmpty() || (!overLimit.isEmpty() && steered < limit())) {
      Prefix prefix = requireNonNull(dirty.isEmpty() ? overLimit.first() : dirty.pollFirst());
      overLimit.remove(prefix);
      update(prefix, paused, now);
    }
    long watchDue = kernelWatch.advance(now);
    return dirty.isEmpty() ? Math.min(keepUpAt, watchDue) : now;
  }

  public List<Change> takeChanges() {
    return changes.take();
  }

  private int limit() {
    return settings == null ? 0 : settings.limit();
  }

  private void update(Prefix prefix, boolean paused, long now) {
    Choice before = choices.get(prefix);
    Received received = ranks.received(prefix);
    boolean hasInvalid =
        received.paths().stream().anyMatch(path -> verdicts.state(path) == State.INVALID);
    Choice after = null;
    boolean watches = false;
    if (chooser != null
        && (hasInvalid || before != null || requireNonNull(settings).latency() != null)) {
      List<Candidate> paths = ranks.of(prefix, received, false);
      after = chooser.choose(prefix, paths, before, now);
      watches =
          hasInvalid
              && paths.size() > 1
              && kernel != Kernel.ELSEWHERE
              && (after == null || !after.isBy(SteeringSettings.Way.BGP));
    }
    if (!watches) {
      kernelWatch.drop(prefix);
    } else if (kernelWatch.get(prefix) == null) {
      kernelWatch.want(
          prefix,
          later -> {
            dirty.add(prefix);
            return Goal.Seen.WAITING;
          },
          now);
    }
    boolean hadPlace = before != null && before.takesAPlace();
    steered -= hadPlace ? 1 : 0;
    if (after != null) {
      after =
          paused
              ? after.declined("enforcement is paused")
              : admit(prefix, after, received, hadPlace);
      steered += after.takesAPlace() ? 1 : 0;
    }
    if (after != null && after.move() == null && !after.forLatency() && !paused) {
      declined.add(prefix);
    } else {
      declined.remove(prefix);
    }
    if (after == null) {
      choices.remove(prefix);
    } else {
      choices.put(prefix, after);
    }
    if (!Objects.equals(before, after)) {
      changes.add(new Change(prefix, before, after));
    }
  }

  private Choice admit(Prefix prefix, Choice choice, Received received, boolean hadPlace) {
    if (!choice.takesAPlace()) {
      return choice;
    }
    if (received.hasOwnRoute()) {
      return choice.declined("the router originates this prefix itself");
    }
    if (!hadPlace && steered >= limit()) {
      overLimit.add(prefix);
      return choice.declined(
          "the limit of " + limit() + " steered prefixes is reached; raise bgp.max-steered");
    }
    if (!hadPlace && choice.forLatency() && 2L * steered >= limit()) {
      return choice.declined(
          "the second half of the limit on steered prefixes is kept for failures");
    }
    return choice;
  }

  /** Whether the path is chosen for its latency. */
  public boolean isFastest(Route route) {
    Choice choice = choices.get(route.prefix());
    return choice != null && choice.forLatency() && choice.isFor(route);
  }

  public @Nullable Choice choice(Prefix prefix) {
    return choices.get(prefix);
  }

  /** The prefixes that stay on a bad path, though they have a valid one. */
  public NavigableSet<Prefix> declined() {
    return Collections.unmodifiableNavigableSet(declined);
  }

  /** What is in the way of every move; null if nothing is. */
  public @Nullable String obstacle() {
    return settings == null
            || (settings.way() == SteeringSettings.Way.BGP
                && obstacles.copies.equals(CopyCheck.NOT_YET_READ))
        ? null
        : obstacles.ofAll(settings.way());
  }

  /** What steering has to take on trust, and why; null if nothing. */
  public @Nullable String unchecked() {
    String why = obstacles.copies.unchecked();
    return settings != null && settings.way() == SteeringSettings.Way.BGP && why != null
        ? "whether its exports and iBGP neighbours treat a copy as they do its path is unchecked,"
            + " since "
            + why
        : null;
  }
}
