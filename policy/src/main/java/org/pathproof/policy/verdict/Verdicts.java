package org.pathproof.policy.verdict;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.learning.VerifiedPaths;
import org.pathproof.model.Changes;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.Rpv;
import org.pathproof.model.State;
import org.pathproof.model.Verdict;
import org.pathproof.policy.alerts.RouteChecks;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.VerdictSettings;
import org.pathproof.policy.table.Route;

/** The checked paths of one router. Only they have any state; all others are not requested. */
public final class Verdicts {
  private final Map<Prefix, CheckedPrefix> checked = new LinkedHashMap<>();
  private final VerdictCounts counts = new VerdictCounts();
  private final StateIndex index = new StateIndex();
  private final Overrides overrides = new Overrides();
  private final Requests requests;
  private final RouteChecks checks;
  private final FailedChecks failedChecks;
  private final RestoredPrefixes restored;
  private final VerifiedPaths verified;
  private final VerdictListener listener;
  private final Changes<Prefix> changes = new Changes<>();
  private final ProbeSchedule schedule;
  private final MassFailureGuard guard;
  private final VerdictMachine machine;
  private boolean holdsPending;
  private @Nullable Egress recentEgress;

  public Verdicts(
      PolicySettings policy,
      RouteChecks checks,
      VerifiedPaths verified,
      RestoredPrefixes restored,
      RandomGenerator random,
      VerdictListener listener) {
    this.checks = checks;
    this.verified = verified;
    this.restored = restored;
    this.listener = listener;
    VerdictSettings settings = policy.verdicts();
    holdsPending = policy.feed().holdsPending();
    requests = new Requests(policy);
    failedChecks = new FailedChecks(checks, restored, overrides, counts);
    schedule = new ProbeSchedule(settings.recheck(), random);
    guard =
        new MassFailureGuard(checked.values(), schedule, settings, random, listener::guardChanged);
    machine = new VerdictMachine(schedule, guard, settings.damping());
  }

  public void reconfigure(PolicySettings policy, long now) {
    VerdictSettings settings = policy.verdicts();
    holdsPending = policy.feed().holdsPending();
    requests.reconfigure(policy);
    schedule.setRecheck(settings.recheck(), now);
    guard.reconfigure(settings);
    machine.setDamping(settings.damping());
  }

  /** Returns the prefixes of the entries that came or went. */
  public List<Prefix> setRpvs(Set<Rpv> rpvs) {
    return requests.setRpvs(rpvs);
  }

  /** A quick test that is true for every route which is to have a verdict. */
  public boolean mayConcern(Route route) {
    return requests.mayApply(route.prefix(), route.attributes())
        || failedChecks.check(route) != null;
  }

  /** The prefixes for which a probe has ended or a state has changed, since the last call. */
  public List<Prefix> takeChanges() {
    return changes.take();
  }

  /** Whether any path of the prefix has a verdict. */
  public boolean isChecked(Prefix prefix) {
    return (!checked.isEmpty() && checked.containsKey(prefix))
        || (!failedChecks.prefixes().isEmpty() && failedChecks.prefixes().contains(prefix));
  }

  public List<Prefix> checkedPrefixes() {
    return Stream.concat(checked.keySet().stream(), failedChecks.prefixes().stream()).toList();
  }

  /** Brings the checks of a prefix in line with its routes. */
  public void reconcile(Prefix prefix, List<Route> routes, long now) {
    CheckedPrefix entry = checked.computeIfAbsent(prefix, CheckedPrefix::new);
    List<CheckedPath> obsolete = new ArrayList<>(entry.paths);
    for (Route route : routes) {
      CheckRequest request = requests.of(route);
      if (request == null) {
        continue;
      }
      ProbeTarget target = new ProbeTarget(shared(requests.egress(route)), request.validator());
      CheckedPath path = entry.pathOf(route);
      boolean sameWay =
          path != null
              && path.probe.target.egress().equals(target.egress())
              && path.route.attributes().asPath().equals(route.attributes().asPath());
      if (path != null && sameWay && path.request.equals(request)) {
        path.route = route;
        obsolete.remove(path);
      } else {
        // The operator has only chosen another address, so the verdict holds until that is probed.
        boolean readdressed =
            path != null
                && sameWay
                && path.isTarget()
                && request.source() == CheckRequest.Source.TARGET;
        add(
            new CheckedPath(entry, route, request, schedule.of(target), schedule.tick(), now),
            path != null && readdressed
                ? SavedVerdict.of(path, "answered at the target's earlier address")
                : restored.verdict(route, request));
      }
    }
    for (CheckedPath path : obsolete) {
      entry.paths.remove(path);
      schedule.detach(path);
      counts.add(path.route, path.state, -1);
    }
    if (entry.paths.isEmpty()) {
      checked.remove(prefix);
    }
    failedChecks.update(
        prefix,
        routes,
        route -> pathOf(route) != null,
        (route, reason) ->
            listener.verdictChanged(
                new PathReport(
                    route, new Verdict(State.INVALID, reason), null, checks.findings(route)),
                State.NOT_REQUESTED));
    review(entry, now);
  }

  /** Saves a copy for each of the paths that come in a row from one neighbour. */
  private Egress shared(Egress egress) {
    if (recentEgress == null || !recentEgress.equals(egress)) {
      recentEgress = egress;
    }
    return recentEgress;
  }

  private void add(CheckedPath path, @Nullable SavedVerdict verdict) {
    path.owner.paths.add(path);
    path.probe.paths.add(path);
    path.verifiedBefore = holdsPending && verified.remembers(path.key(), path.stateSince);

    if (verdict != null) {
      machine.resume(path, verdict);
      path.state = verdict.works() ? State.VALID : State.INVALID;
    }
    counts.add(path.route, path.state, 1);
    schedule.startAfter(path.probe, path.createdTick);
  }

  /** The prefixes whose paths share the probe of this target. */
  public Stream<Prefix> prefixesProbedAt(ProbeTarget target) {
    return schedule.of(target).paths.stream().map(path -> path.owner.prefix);
  }

  public void probeEnded(ProbeTarget target, ProbeResult result, long now) {
    SharedProbe probe = schedule.ended(target, result, now);
    if (probe == null) {
      return;
    }
    FinishedProbe evidence = new FinishedProbe(now, result);
    long endTick = schedule.tick();
    for (CheckedPath path : probe.paths) {
      // A probe that left before the path was announced may have gone another way.
      if (probe.startedTick > path.createdTick) {
        machine.probeEnded(path, evidence, endTick);
        remember(path, result, now);
        counts.heard(path.route, evidence, endTick);
      }
    }
    for (CheckedPath path : probe.paths) {
      review(path.owner, now);
    }
  }

  private void remember(CheckedPath path, ProbeResult result, long now) {
    if (!holdsPending || result.outcome() == ProbeResult.Outcome.LOCAL_ERROR) {
      return;
    }
    if (path.failures == 0) {
      verified.worked(path.key(), now);
    } else {
      verified.failed(path.key());
      path.verifiedBefore = false;
    }
  }

  private void review(CheckedPrefix prefix, long now) {
    machine.review(prefix, now);
    guard.observe(prefix);
    changes.add(prefix.prefix);
    for (CheckedPath path : prefix.paths) {
      State before = path.state;
      VerdictOverride override = overrides.covering(path.route);
      path.state =
          override != null
              ? override.state()
              : failedChecks.reason(path.route) != null
                  ? State.INVALID
                  : VerdictMachine.state(path);
      if (path.state != before) {
        if (!path.hadVerdict && !path.evidence.isEmpty()) {
          listener.firstVerdict(now - path.stateSince);
        }
        path.hadVerdict = true;
        path.stateSince = now;
        counts.move(path.route, before, path.state);
        listener.verdictChanged(report(path.route), before);
      }
    }
    index.update(
        prefix.prefix, checked.get(prefix.prefix), failedChecks.prefixes().contains(prefix.prefix));
  }

  /** Probes every path of a prefix now, unless a probe is under way. */
  public void probeSoon(Prefix prefix) {
    CheckedPrefix entry = checked.get(prefix);
    if (entry != null) {
      entry.paths.forEach(path -> schedule.endSoon(path.probe));
    }
  }

  /** Probes every path of a prefix now, and forgives its flaps. Returns the number of paths. */
  public int recheck(Prefix prefix) {
    CheckedPrefix entry = checked.get(prefix);
    List<CheckedPath> paths = entry == null ? List.of() : entry.paths;
    for (CheckedPath path : paths) {
      path.damping = null;
      schedule.startAfter(path.probe, schedule.tick());
    }
    return paths.size();
  }

  /**
   * Overrides the verdicts of checked paths. Returns how many it covers now; if none, it is not
   * kept.
   */
  public int override(VerdictOverride override, long now) {
    CheckedPrefix entry = checked.get(override.prefix());
    List<CheckedPath> paths = entry == null ? List.of() : entry.paths;
    int covered =
        (int)
            Stream.concat(
                    paths.stream().map(path -> path.route),
                    failedChecks.unprobedRoutes(override.prefix()))
                .filter(override::covers)
                .count();
    if (covered > 0) {
      overrides.add(override);
      review(override.prefix(), now);
    }
    return covered;
  }

  /**
   * Ends the override for one neighbour, or (with null) all of a prefix. Returns how many ended.
   */
  public int clearOverride(Prefix prefix, @Nullable IpAddress peer, long now) {
    int removed = overrides.remove(prefix, peer);
    review(prefix, now);
    return removed;
  }

  /** Takes back an override from before a restart, whether or not its paths are here yet. */
  public void restoreOverride(VerdictOverride override) {
    overrides.add(override);
  }

  public List<VerdictOverride> overrides() {
    return overrides.all();
  }

  private void review(Prefix prefix, long now) {
    if (failedChecks.applyOverrides(prefix)) {
      changes.add(prefix);
    }
    CheckedPrefix entry = checked.get(prefix);
    if (entry != null) {
      review(entry, now);
    }
  }

  /** Starts the probes that are due, and returns when to call again. */
  public long advance(long now) {
    long guardDue =
        guard.advance(
            now,
            prefix -> {
              machine.agentIsSound(prefix, now);
              review(prefix, now);
            });
    long overridesDue = overrides.expire(now, prefix -> review(prefix, now));
    return Math.min(Math.min(guardDue, overridesDue), schedule.start(now, listener::probe));
  }

  private @Nullable CheckedPath pathOf(Route route) {
    CheckedPrefix entry = checked.get(route.prefix());
    return entry == null || route.view() != route.neighbor().checkedView()
        ? null
        : entry.pathOf(route);
  }

  public State state(Route route) {
    CheckedPath path = pathOf(route);
    return path != null
        ? path.state
        : failedChecks.reason(route) != null ? State.INVALID : State.NOT_REQUESTED;
  }

  /** The way by which a route with a next hop leaves. */
  public Egress egress(Route route) {
    return requests.egress(route);
  }

  /** The address that is probed for a path; null if none is. */
  public @Nullable IpAddress validator(Route route) {
    CheckedPath path = pathOf(route);
    return path == null ? null : path.request.validator();
  }

  /** Whether only the operator's list has the path probed. */
  public boolean isTarget(Route route) {
    CheckedPath path = pathOf(route);
    return path != null && path.isTarget();
  }

  /** Whether a route that asks for a check is to wait for its verdict. */
  public boolean answersCommunity(Route route) {
    CheckedPath path = pathOf(route);
    return path != null
        && !path.isTarget()
        && !(path.verifiedBefore && path.state == State.PENDING);
  }

  public @Nullable SavedVerdict verdict(Route route) {
    CheckedPath path = pathOf(route);
    return path == null ? null : SavedVerdict.of(path, "answered before the agent's restart");
  }

  /** Why an enforced check objects to a route, whatever the overrides say; null if none does. */
  public @Nullable String failedCheck(Route route) {
    return failedChecks.cause(route);
  }

  /** Returns a test of whether every path that is checked now has since been probed to an end. */
  public BooleanSupplier probesEnded() {
    List<CheckedPath> open =
        checked.values().stream()
            .flatMap(prefix -> prefix.paths.stream())
            .collect(Collectors.toCollection(ArrayList::new));
    return () -> {
      open.removeIf(path -> !path.awaitsProbes() || !path.owner.paths.contains(path));
      return open.isEmpty();
    };
  }

  public PathStatus status(Route route) {
    CheckedPath path = pathOf(route);
    return path == null ? new PathStatus(state(route), false, null, 0) : path.status();
  }

  public PathReport report(Route route) {
    CheckedPath path = pathOf(route);
    String failedCheck = failedChecks.reason(route);
    String reason =
        path != null
            ? reason(path)
            : failedCheck != null
                ? failedCheck
                : failedChecks.isLifted(route)
                    ? overridden(requireNonNull(overrides.covering(route)))
                    : requests.whyNot(route);
    return new PathReport(
        route,
        new Verdict(state(route), reason),
        path == null ? null : path.report(),
        checks.findings(route));
  }

  private String reason(CheckedPath path) {
    VerdictOverride override = overrides.covering(path.route);
    return override == null
        ? Objects.requireNonNullElseGet(
            failedChecks.reason(path.route),
            () ->
                machine.reason(path)
                    + (path.verifiedBefore && path.state == State.PENDING
                        ? "; it was verified before, so it is not held"
                        : ""))
        : overridden(override)
            + "; the probes say "
            + VerdictMachine.state(path)
            + ": "
            + machine.reason(path);
  }

  private static String overridden(VerdictOverride override) {
    return "overridden until "
        + Instant.ofEpochSecond(override.until() / 1000)
        + (override.note().isEmpty() ? "" : " (" + override.note() + ")");
  }

  /** The number of checked paths in this state. */
  public int count(State state) {
    return counts.count(state);
  }

  public VerdictCounts counts() {
    return counts;
  }

  public StateIndex index() {
    return index;
  }

  public @Nullable String alarm() {
    return guard.alarm();
  }
}
