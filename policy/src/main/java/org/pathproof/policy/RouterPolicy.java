package org.pathproof.policy;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.learning.LearnedState;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;
import org.pathproof.model.Trait;
import org.pathproof.model.VrpChange;
import org.pathproof.model.VrpDelta;
import org.pathproof.policy.alerts.AlertChange;
import org.pathproof.policy.alerts.AttestedRoutes;
import org.pathproof.policy.alerts.RouteAlerts;
import org.pathproof.policy.alerts.RouteChecks;
import org.pathproof.policy.exports.ExportAudits;
import org.pathproof.policy.feed.Feed;
import org.pathproof.policy.feed.FeedEffect;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.feed.Takeover;
import org.pathproof.policy.history.History;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.restart.SaveQueue;
import org.pathproof.policy.restart.StartMode;
import org.pathproof.policy.restart.WarmUp;
import org.pathproof.policy.settings.AttestationSettings;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.RouterSettings;
import org.pathproof.policy.steer.AgentSession;
import org.pathproof.policy.steer.Kernel;
import org.pathproof.policy.steer.Moves;
import org.pathproof.policy.steer.Ranks;
import org.pathproof.policy.steer.Steering;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.RestoredPrefixes;
import org.pathproof.policy.verdict.SavedPrefix;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Everything that is known and decided about one router. A route takes the numbered steps below,
 * from its arrival to its record in the feed.
 *
 * <p>Inputs only note what has changed. {@link #advance} then acts on all of it at once, so that a
 * burst of routes shares its probes and its feed update.
 */
public final class RouterPolicy {
  private final Rib rib;
  private final AttestedRoutes attested;
  private final RouteAlerts alerts;
  private final RouteChecks checks;
  private final ChangedPrefixes changed = new ChangedPrefixes();
  private final Verdicts verdicts;
  private final AgentSession session;
  private final Ranks ranks;
  private final Steering steering;
  private final Moves moves;
  private final Feed feed;
  private final FeedEffect effect;
  private final Refreshes refreshes;
  private final PolicyOutput output;

  // These follow the steps, and decide nothing about a route.
  private final ExportAudits exports;
  private final History history;
  private final Reports reports;
  private final SaveQueue saveQueue;
  private final LearnedState learned;

  private final RestoredPrefixes restored = new RestoredPrefixes();
  private final WarmUp warmUp;
  private final Takeover takeover = new Takeover();
  private PolicySettings settings;
  private boolean paused;
  private boolean knowsRpki;

  /** False while paused, or blind to some routes, which records of ours could then harm. */
  private boolean enforcing = true;

  /** The time of the latest input. */
  private long clock;

  /** It publishes no whole feed, and steers nothing, before the first call to {@link #setRpki}. */
  public RouterPolicy(
      PolicySettings settings,
      AttestationSettings attestation,
      LearnedState learned,
      Kernel kernel,
      RandomGenerator random,
      PolicyOutput output) {
    this.settings = settings;
    this.learned = learned;
    this.output = output;
    long localAs = settings.localAs();
    rib = new Rib(settings.table(), new TableChanges());
    RouteTable table = rib.table();
    attested = new AttestedRoutes(attestation, table, localAs);
    alerts =
        new RouteAlerts(
            settings.checks(),
            learned.model(),
            table,
            localAs,
            settings.router().neighbors(),
            attested);
    checks = new RouteChecks(settings, alerts, attested);
    verdicts = new Verdicts(settings, checks, learned.verified(), restored, random, output);
    session = new AgentSession(settings.table(), verdicts::isChecked);
    ranks = new Ranks(settings.router(), table, verdicts, session, kernel);
    steering = new Steering(settings, ranks, verdicts, checks, session, kernel, restored);
    moves = new Moves(ranks, verdicts, kernel, session, output, output);
    feed = Feed.of(settings, table, verdicts);
    refreshes = new Refreshes(settings.feed().refresh(), output);
    effect = new FeedEffect(settings, feed, ranks, refreshes);
    exports = new ExportAudits(attestation, localAs, rib, attested, verdicts);
    warmUp = new WarmUp(settings, rib, verdicts);
    saveQueue = new SaveQueue(table, verdicts, steering, feed);
    reports =
        new Reports(
            rib,
            verdicts,
            new Reports.Actions(steering, moves, feed, effect, refreshes),
            alerts,
            warmUp,
            takeover,
            localAs);
    history = new History(reports, output::record);
  }

  /** 1. The router reports a route, and it enters the table. */
  public void apply(RouteEvent event, long now) {
    clock = now;
    RouterSettings router = settings.router();
    // The router reports the agents' copies like any other routes.
    if (event instanceof RouteEvent.OfPeer report
        && !router.allAgents().isEmpty()
        && report.peer().inDefaultInstance()
        && router.allAgents().contains(report.peer().address())) {
      if (report.peer().address().equals(router.agent())) {
        session.reported(event);
      }
      return;
    }
    if (event instanceof RouteEvent.Connected || event instanceof RouteEvent.Disconnected) {
      session.reported(event);
      feed.setBlind(event instanceof RouteEvent.Disconnected);
    }
    exports.reported(event, now);
    rib.apply(event, now);
  }

  /** 2. Its prefix is noted. Most routes concern no verdict and no record, and end here. */
  private final class TableChanges implements Rib.Listener {
    @Override
    public void announcing(Route route) {
      List<Anomaly> anomalies = alerts.announcing(route);
      for (int i = 0; i < anomalies.size(); i++) {
        history.follow(route.prefix(), clock);
        Prefix covering = anomalies.get(i).covering();
        if (covering != null) {
          history.follow(covering, clock);
        }
      }
    }

    @Override
    public void routeChanged(Prefix prefix, @Nullable Route route) {
      alerts.routesChanged(prefix);
      attested.routesChanged(prefix);
      exports.importsChanged(prefix, clock);
      history.routesChanged(prefix, clock);
      if (verdicts.isChecked(prefix) || (route != null && verdicts.mayConcern(route))) {
        changed.add(prefix);
      } else if (feed.watches(prefix, route == null ? null : route.attributes())) {
        feed.routesChanged(prefix);
      }
    }

    @Override
    public void manyChanged() {
      changed.addToBacklog(verdicts.checkedPrefixes());
      alerts.manyChanged();
      attested.manyChanged();
      history.manyChanged(clock);
    }
  }

  /**
   * Takes the further steps, for all inputs so far and the timers. Returns when to call again at
   * the latest.
   */
  public long advance(long now) {
    clock = now;
    long due = rib.advance(now);
    due = Math.min(due, runChecks(now));
    due = Math.min(due, reachVerdicts(now));
    due = Math.min(due, choosePaths(now));
    due = Math.min(due, publish(now));
    due = Math.min(due, readBack(now));
    return Math.min(due, history.advance(now));
  }

  /** 3. The checks for hijacks and leaks raise and clear alerts. */
  private long runChecks(long now) {
    long due = attested.advance(now);
    for (Prefix prefix : attested.takeChanges()) {
      alerts.reconsider(prefix);
      history.routesChanged(prefix, now);
      exports.importsChanged(prefix, now);
    }
    due = Math.min(due, exports.advance(paused, now));
    exports.takeChanges().forEach(output::exportAlertChanged);

    due = Math.min(due, alerts.advance(rib.isLive(), now));
    alerts.takeChanges().forEach(this::alertChanged);
    if (alerts.takeModelChanged()) {
      output.modelChanged();
    }
    if (!restored.isEmpty() && knowsRpki && rib.isSettled() && due > now) {
      restored.forget().forEach(changed::add);
    }
    return due;
  }

  private void alertChanged(AlertChange change) {
    Alert alert = change.alert();
    if (change.raised()) {
      verdicts.probeSoon(alert.prefix());
      Prefix covering = alert.anomaly().covering();
      if (covering != null) {
        verdicts.probeSoon(covering);
      }
    }
    if (alert.enforced()) {
      changed.add(alert.prefix());
    }
    history.changed(alert.prefix(), clock);
    output.alertChanged(change);
  }

  /** 4. A path that someone asks to have checked turns pending, and its probe is started. */
  private long reachVerdicts(long now) {
    reviewEnforcement();
    changed.admitSliceOfBacklog();
    reconcile(now);
    long due = verdicts.advance(now);
    verdicts.takeChanges().forEach(this::verdictsChanged);
    return changed.hasBacklog() ? now : due;
  }

  private void reconcile(long now) {
    for (Prefix prefix = changed.poll(); prefix != null; prefix = changed.poll()) {
      List<Route> routes = rib.table().at(prefix);
      if (settings.has(Trait.BMP_KEEPS_DROPPED_LOOPS) && verdicts.isChecked(prefix)) {
        rib.forgetEchoes(new Received(routes, settings.localAs()));
      }
      feed.routesChanged(prefix);
      steering.routesChanged(prefix, now);
      moves.routesChanged(prefix, now);
      verdicts.reconcile(prefix, routes, now);
    }
  }

  /** 5. The probe ends, and may change the verdict. Step 4 hands that on in its next turn. */
  public void probeEnded(ProbeTarget target, ProbeResult result, long now) {
    clock = now;
    // A result must not be credited to a path that has since changed.
    if (changed.hasBacklog()) {
      changed.admit(verdicts.prefixesProbedAt(target));
    }
    reconcile(now);
    verdicts.probeEnded(target, result, now);
  }

  private void verdictsChanged(Prefix prefix) {
    steering.changed(prefix);
    feed.verdictsChanged(prefix);
    history.changed(prefix, clock);
  }

  /** 6. Where the path in use is bad, another is chosen, and the traffic is moved to it. */
  private long choosePaths(long now) {
    long due = session.advance(now);
    for (Prefix prefix : session.takeChanges()) {
      steering.routesChanged(prefix, now);
      moves.routesChanged(prefix, now);
      effect.changed(prefix, now);
      history.routesChanged(prefix, now);
    }
    if (!knowsRpki) {
      return due;
    }
    due = Math.min(due, steering.advance(!enforcing, now));
    for (Steering.Change change : steering.takeChanges()) {
      if (moves.carryOut(change, now)) {
        refreshes.steeringChanged(now);
      }
      if (change.after() != null
          && change.after().lacksPostPolicy()
          && settings.has(Trait.BMP_MISSES_ACCEPTED_ROUTES)
          && settings.has(Trait.RERUNS_UNDER_CHANGED_RECORD)) {
        feed.touch(change.prefix(), now);
      }
      feed.choiceChanged(change.prefix(), change.after());
      saveQueue.changed(change.prefix());
      history.changed(change.prefix(), now);
    }
    return due;
  }

  /** 7. Verdicts become RTR records, and go to the router. */
  private long publish(long now) {
    FeedUpdate update = feed.takeUpdate(now);
    for (Prefix prefix : feed.takeTouched()) {
      saveQueue.changed(prefix);
      effect.changed(prefix, now);
    }
    if (warmUp.isUnderWay()) {
      if (!warmUp.tryToEnd(knowsRpki, !enforcing, now)) {
        return warmUp.nextLookAt(now);
      }
      update = wholeFeed(Set.of());
    }
    if (update != null) {
      send(update, now);
    }
    return Long.MAX_VALUE;
  }

  private FeedUpdate wholeFeed(Set<IpAddress> affected) {
    return new FeedUpdate(new VrpDelta(List.of(), List.of()), feed.all(), affected);
  }

  private void send(FeedUpdate update, long now) {
    output.publish(update);
    refreshes.published(
        !update.delta().isEmpty()
            || (update.replacement() != null && update.replacement().size() > 0),
        update.affected(),
        now);
  }

  /** 8. What the router was asked to do is read back, and tried again if it has not happened. */
  private long readBack(long now) {
    long due = Math.min(moves.advance(now), effect.advance(now));
    moves.takeChanges().forEach(prefix -> history.changed(prefix, now));
    return Math.min(due, refreshes.advance(reports::neighbors, now));
  }

  // The other inputs.

  /** Call it before all else. {@code stored} is null if the last run left nothing to go by. */
  public void start(StartMode mode, @Nullable Collection<SavedPrefix> stored, long now) {
    clock = now;
    if (stored != null) {
      restored.restore(stored, rib, now);
    }
    warmUp.begin(mode, restored.needsRpki(), now);
  }

  /** Takes other settings for the same router: its AS and traits must stay. */
  public void reconfigure(PolicySettings next, long now) {
    clock = now;
    settings = next;
    rib.reconfigure(next.table());
    alerts.reconfigure(next.checks(), next.router().neighbors());
    checks.reconfigure(next);
    verdicts.reconfigure(next, now);
    feed.reconfigure(next);
    ranks.reconfigure(next.router());
    steering.reconfigure(next.steering());
    steering.reviewAll();
    effect.reconfigure(next);
    changed.addToBacklog(verdicts.checkedPrefixes());
    rib.revisitAll();
  }

  /**
   * Takes what the RPKI says now. {@code vrps} leads from the VRPs of the last call to those of
   * {@code data}.
   */
  public void setRpki(RpkiData data, VrpChange vrps, Set<Rpv> rpvs) {
    boolean aspasChanged = !data.aspas().equals(checks.rpki().aspas());
    knowsRpki = true;
    checks.setRpki(data);
    alerts.setRpki(data, aspasChanged);
    exports.setVrps(data.vrps());
    feed.setReal(vrps);
    refreshes.vrpsChanged(data.vrps().digest());
    verdicts.checkedPrefixes().stream().filter(vrps::covers).forEach(this::verdictsChanged);
    rib.revisitWithin(Prefix.outermost(verdicts.setRpvs(rpvs).stream()));
    if (aspasChanged && settings.checks().mode(AlertKind.ASPA) == CheckMode.ENFORCE) {
      rib.revisitAll();
    }
  }

  /** While paused, the router is left to plain BGP. Probing goes on. */
  public void setPaused(boolean nowPaused) {
    paused = nowPaused;
    reviewEnforcement();
  }

  private void reviewEnforcement() {
    if (enforcing == (paused || rib.refusedRoutes() > 0)) {
      enforcing = !enforcing;
      feed.setPaused(!enforcing);
      verdicts.checkedPrefixes().forEach(this::verdictsChanged);
    }
  }

  /**
   * For a backup: what was wrong with the primary, or null. Returns whether this is now in charge.
   */
  public boolean primaryAsked(@Nullable String fault) {
    takeover.primaryAsked(fault);
    feed.setTakenOver(takeover.cause() != null);
    return takeover.cause() != null;
  }

  /**
   * {@code resumed}: the router came to its feed with records of this run, or of the one that it
   * continues.
   */
  public void routerSynced(boolean resumed, long now) {
    refreshes.routerSynced(resumed, now);
    if (!resumed) {
      effect.routerSyncedAnew(now);
    }
  }

  /** For when the copies and the feed were taken back while this thread was stuck. */
  public void actAgain(long now) {
    advance(now);
    moves.announceAgain();
    if (servesFeed() && knowsRpki) {
      send(wholeFeed(Set.copyOf(reports.neighbors())), now);
    }
  }

  /** For when the journal has lost some of what it was given. */
  public void recordAgain(long now) {
    history.recordAgain(now);
  }

  /** False while a feed that was resumed is not whole yet. */
  public boolean servesFeed() {
    return !warmUp.isUnderWay();
  }

  // Parts that the agent reaches directly, on the policy's thread.

  public Reports reports() {
    return reports;
  }

  /** For the operator's commands: recheck and override. */
  public Verdicts verdicts() {
    return verdicts;
  }

  public AgentSession session() {
    return session;
  }

  public Steering steering() {
    return steering;
  }

  public Refreshes refreshes() {
    return refreshes;
  }

  public AttestedRoutes attested() {
    return attested;
  }

  public ExportAudits exports() {
    return exports;
  }

  public SaveQueue saveQueue() {
    return saveQueue;
  }

  public LearnedState learned() {
    return learned;
  }
}
