package org.pathproof.policy.verdict;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.State;
import org.pathproof.model.Verdict;
import org.pathproof.policy.check.RouteChecks;
import org.pathproof.policy.learning.VerifiedPaths;
import org.pathproof.policy.table.Route;

/** The checked paths of one router. Only they have any state; all others are not requested. */
public final class Verdicts {
  private final Map<Prefix, CheckedPrefix> checked = new LinkedHashMap<>();
  private final Tally tally = new Tally();
  private final StateIndex index = new StateIndex();
  private final Pins pins = new Pins();
  private final Requests requests;
  private final RouteChecks checks;
  private final Objections objections;
  private final BiFunction<Route, CheckRequest, @Nullable Conclusion> earlier;
  private final Function<Route, Egress> egresses;
  private final VerdictListener listener;
  private final Consumer<Prefix> changed;
  private final ProbeSchedule schedule;
  private final MassFailureGuard guard;
  private final Judge judge;
  private @Nullable VerifiedPaths verified;
  private @Nullable Egress recentEgress;

  /**
   * {@code changed} hears of each prefix for which a probe has ended or a state has changed. {@code
   * verified} is null where no path is held. {@code earlier} gives what a new path was found to be
   * before a restart.
   */
  public Verdicts(
      VerdictSettings settings,
      Requests requests,
      RouteChecks checks,
      @Nullable VerifiedPaths verified,
      BiFunction<Route, CheckRequest, @Nullable Conclusion> earlier,
      Function<Route, Egress> egresses,
      RandomGenerator random,
      VerdictListener listener,
      Consumer<Prefix> changed) {
    this.requests = requests;
    this.checks = checks;
    this.objections = new Objections(checks, pins, tally);
    this.verified = verified;
    this.earlier = earlier;
    this.egresses = egresses;
    this.listener = listener;
    this.changed = changed;
    schedule = new ProbeSchedule(settings.recheck(), random);
    guard =
        new MassFailureGuard(checked.values(), schedule, settings, random, listener::guardChanged);
    judge = new Judge(schedule, guard, settings.damping());
  }

  public void reconfigure(VerdictSettings settings, @Nullable VerifiedPaths nowVerified, long now) {
    verified = nowVerified;
    schedule.setRecheck(settings.recheck(), now);
    guard.reconfigure(settings);
    judge.setDamping(settings.damping());
  }

  /** Whether any path of the prefix has a verdict. */
  public boolean isChecked(Prefix prefix) {
    return (!checked.isEmpty() && checked.containsKey(prefix))
        || (!objections.prefixes().isEmpty() && objections.prefixes().contains(prefix));
  }

  public List<Prefix> checkedPrefixes() {
    return Stream.concat(checked.keySet().stream(), objections.prefixes().stream()).toList();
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
      ProbeTarget target = new ProbeTarget(shared(egresses.apply(route)), request.validator());
      CheckedPath path = entry.pathOf(route);
      if (path != null
          && path.request.equals(request)
          && path.probe.target.equals(target)
          && path.route.attributes().asPath().equals(route.attributes().asPath())) {
        path.route = route;
        obsolete.remove(path);
      } else {
        add(new CheckedPath(entry, route, request, schedule.of(target), schedule.tick(), now));
      }
    }
    for (CheckedPath path : obsolete) {
      entry.paths.remove(path);
      schedule.detach(path);
      tally.add(path.route, path.state, -1);
    }
    if (entry.paths.isEmpty()) {
      checked.remove(prefix);
    }
    objections.update(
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

  private void add(CheckedPath path) {
    path.owner.paths.add(path);
    path.probe.paths.add(path);
    path.verifiedBefore = verified != null && verified.remembers(path.key(), path.stateSince);
    Conclusion conclusion = earlier.apply(path.route, path.request);
    if (conclusion != null) {
      judge.resume(path, conclusion);
      path.state = conclusion.works() ? State.VALID : State.INVALID;
    }
    tally.add(path.route, path.state, 1);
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
    Evidence evidence = new Evidence(now, result);
    long endTick = schedule.tick();
    for (CheckedPath path : probe.paths) {
      // A probe that left before the path was announced may have gone another way.
      if (probe.startedTick > path.createdTick) {
        judge.hear(path, evidence, endTick);
        remember(path, result, now);
        tally.heard(path.route, evidence, endTick);
      }
    }
    for (CheckedPath path : probe.paths) {
      review(path.owner, now);
    }
  }

  private void remember(CheckedPath path, ProbeResult result, long now) {
    if (verified == null || result.outcome() == ProbeResult.Outcome.LOCAL_ERROR) {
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
    judge.review(prefix, now);
    guard.observe(prefix);
    changed.accept(prefix.prefix);
    for (CheckedPath path : prefix.paths) {
      State before = path.state;
      Pin pin = pins.covering(path.route);
      path.state =
          pin != null
              ? pin.state()
              : objections.reason(path.route) != null ? State.INVALID : Judge.state(path);
      if (path.state != before) {
        if (!path.hadVerdict && !path.evidence.isEmpty()) {
          listener.firstVerdict(now - path.stateSince);
        }
        path.hadVerdict = true;
        path.stateSince = now;
        tally.move(path.route, before, path.state);
        listener.verdictChanged(report(path.route), before);
      }
    }
    index.update(
        prefix.prefix, checked.get(prefix.prefix), objections.prefixes().contains(prefix.prefix));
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
  public int pin(Pin pin, long now) {
    CheckedPrefix entry = checked.get(pin.prefix());
    List<CheckedPath> paths = entry == null ? List.of() : entry.paths;
    int covered =
        (int)
            Stream.concat(
                    paths.stream().map(path -> path.route), objections.unprobedRoutes(pin.prefix()))
                .filter(pin::covers)
                .count();
    if (covered > 0) {
      pins.add(pin);
      review(pin.prefix(), now);
    }
    return covered;
  }

  /**
   * Ends the override for one neighbour, or (with null) all of a prefix. Returns how many ended.
   */
  public int unpin(Prefix prefix, @Nullable IpAddress peer, long now) {
    int removed = pins.remove(prefix, peer);
    review(prefix, now);
    return removed;
  }

  /** Takes back an override from before a restart, whether or not its paths are here yet. */
  public void restorePin(Pin pin) {
    pins.add(pin);
  }

  public List<Pin> pins() {
    return pins.all();
  }

  private void review(Prefix prefix, long now) {
    if (objections.applyPins(prefix)) {
      changed.accept(prefix);
    }
    CheckedPrefix entry = checked.get(prefix);
    if (entry != null) {
      review(entry, now);
    }
  }

  /** Starts the probes that are due, and returns when to call again. */
  public long advance(long now) {
    long guardDue = guard.advance(now, prefix -> review(prefix, now));
    long pinsDue = pins.expire(now, prefix -> review(prefix, now));
    return Math.min(Math.min(guardDue, pinsDue), schedule.start(now, listener::probe));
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
        : objections.reason(route) != null ? State.INVALID : State.NOT_REQUESTED;
  }

  /** Whether a route that asks for a check is to wait for its verdict. */
  public boolean answersCommunity(Route route) {
    CheckedPath path = pathOf(route);
    return path != null
        && !path.isTarget()
        && !(path.verifiedBefore && path.state == State.PENDING);
  }

  public @Nullable Conclusion conclusion(Route route) {
    CheckedPath path = pathOf(route);
    return path == null ? null : Conclusion.of(path);
  }

  /** Why an enforced check objects to a route, whatever the overrides say; null if none does. */
  public @Nullable String objection(Route route) {
    return objections.cause(route);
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

  public Standing standing(Route route) {
    CheckedPath path = pathOf(route);
    return path == null ? new Standing(state(route), false, null, 0) : path.standing();
  }

  public PathReport report(Route route) {
    CheckedPath path = pathOf(route);
    String objection = objections.reason(route);
    String reason =
        path != null
            ? reason(path)
            : objection != null
                ? objection
                : objections.isLifted(route)
                    ? overridden(requireNonNull(pins.covering(route)))
                    : requests.whyNot(route);
    return new PathReport(
        route,
        new Verdict(state(route), reason),
        path == null ? null : path.report(),
        checks.findings(route));
  }

  private String reason(CheckedPath path) {
    Pin pin = pins.covering(path.route);
    return pin == null
        ? Objects.requireNonNullElseGet(
            objections.reason(path.route),
            () ->
                judge.reason(path)
                    + (path.verifiedBefore && path.state == State.PENDING
                        ? "; it was verified before, so it is not held"
                        : ""))
        : overridden(pin) + "; the probes say " + Judge.state(path) + ": " + judge.reason(path);
  }

  private static String overridden(Pin pin) {
    return "overridden until "
        + Instant.ofEpochSecond(pin.until() / 1000)
        + (pin.note().isEmpty() ? "" : " (" + pin.note() + ")");
  }

  /** The number of checked paths in this state. */
  public int count(State state) {
    return tally.count(state);
  }

  public Tally tally() {
    return tally;
  }

  public StateIndex index() {
    return index;
  }

  public @Nullable String alarm() {
    return guard.alarm();
  }
}
