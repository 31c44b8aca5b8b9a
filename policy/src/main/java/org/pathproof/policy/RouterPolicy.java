package org.pathproof.policy;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Rpv;
import org.pathproof.model.VrpDelta;
import org.pathproof.policy.alert.Alert;
import org.pathproof.policy.alert.AlertKind;
import org.pathproof.policy.alert.Anomaly;
import org.pathproof.policy.anomaly.Watch;
import org.pathproof.policy.check.CheckMode;
import org.pathproof.policy.check.RouteChecks;
import org.pathproof.policy.feed.Feed;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.feed.OriginChannel;
import org.pathproof.policy.feed.PathFeed;
import org.pathproof.policy.feed.VrpChange;
import org.pathproof.policy.history.Chronicle;
import org.pathproof.policy.learning.Knowledge;
import org.pathproof.policy.restart.Memo;
import org.pathproof.policy.restart.Memos;
import org.pathproof.policy.restart.Recall;
import org.pathproof.policy.restart.WarmUp;
import org.pathproof.policy.steer.Choice;
import org.pathproof.policy.steer.Steering;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.Requests;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Everything that is known and decided about one router.
 *
 * <p>Inputs only note what has changed. {@link #advance} then acts on all of it at once, so that a
 * burst of routes shares its probes and its feed update.
 */
public final class RouterPolicy {
  /** A ROA can clear an alert, so alerts wait for the RPKI, but not for ever. */
  private static final long RPKI_PATIENCE_MILLIS = Duration.ofMinutes(5).toMillis();

  private final Knowledge knowledge;
  private final Watch watch;
  private final Chronicle chronicle;
  private final PolicyOutput output;
  private final TableChanges tableChanges = new TableChanges();
  private final Rib rib;
  private final Requests requests;
  private final RouteChecks checks;
  private final Verdicts verdicts;
  private final Feed feed;
  private final Steering steering;
  private final Recall recall = new Recall();
  private final Memos memos;
  private final Reports reports;
  private final Reconciler reconciler;

  private final List<Prefix> touched = new ArrayList<>();
  private PolicySettings settings;
  private Witness witness = Witness.NONE;
  private @Nullable WarmUp warmUp;
  private boolean paused;

  /** Paused, or blind to some routes, which records of ours could then harm. */
  private boolean standsDown;

  private boolean knowsRpki;

  /** The time of the latest input. */
  private long clock;

  private long startedAt = -1;
  private long watchedUntil;

  /** It publishes no whole feed, and steers nothing, before the first call to {@link #setRpki}. */
  public RouterPolicy(
      PolicySettings settings, Knowledge knowledge, RandomGenerator random, PolicyOutput output) {
    this.settings = settings;
    this.output = output;
    rib = new Rib(settings.retain(), settings.resyncQuiet(), settings.mostRoutes(), tableChanges);
    requests = new Requests(settings.localAs(), settings.targets());
    this.knowledge = knowledge;
    watch =
        new Watch(
            settings.checks(),
            knowledge.model(),
            rib.table(),
            settings.localAs(),
            settings.neighbors(),
            route -> witness.attestation(route),
            new AlertChanges());
    checks =
        new RouteChecks(
            settings, watch::alerts, route -> witness.attestation(route), recall::objection);
    verdicts =
        new Verdicts(
            settings.verdicts(),
            requests,
            checks,
            settings.holdsPending() ? knowledge.verified() : null,
            recall::conclusion,
            route -> Egresses.of(route, this.settings),
            random,
            output,
            this::verdictsChanged);
    feed =
        settings.software() == PolicySettings.Software.BIRD
            ? new PathFeed(settings, rib.table(), verdicts, touched::add)
            : new OriginChannel(settings, rib.table(), verdicts, touched::add);
    steering =
        new Steering(
            settings, rib.table(), verdicts, checks, recall::wasFastest, this::choiceChanged);
    reconciler = new Reconciler(settings, rib.table(), verdicts, feed);
    memos = new Memos(rib.table(), verdicts, steering, prefix -> feed.watches(prefix, null));
    reports =
        new Reports(rib, verdicts, feed, steering, watch, knowledge.model(), settings.localAs());
    chronicle =
        new Chronicle(
            reports::explain,
            prefix -> verdicts.isChecked(prefix) || watch.isAlerted(prefix),
            output::record);
  }

  /**
   * For a router that may have a feed already, which must be replaced by a whole one only. Call it
   * before all else.
   *
   * @param stored the memos of the last run; null if there are none to go by
   * @param atOnce serve them without waiting for the router's table and for probes
   */
  public void resume(@Nullable Collection<Memo> stored, boolean atOnce, long now) {
    clock = now;
    if (stored != null) {
      recall.restore(stored, rib, now);
    }
    boolean needsTable = stored == null || !atOnce;
    warmUp = new WarmUp(rib, verdicts, needsTable, needsTable || recall.needsRpki(), now);
  }

  /** Takes other settings for the same router: its AS and software must stay. */
  public void reconfigure(PolicySettings changed, long now) {
    clock = now;
    settings = changed;
    rib.reconfigure(changed.retain(), changed.resyncQuiet(), changed.mostRoutes());
    requests.setTargets(changed.targets());
    watch.reconfigure(changed.checks(), changed.neighbors());
    checks.reconfigure(changed);
    verdicts.reconfigure(
        changed.verdicts(), changed.holdsPending() ? knowledge.verified() : null, now);
    feed.reconfigure(changed);
    steering.reconfigure(changed);
    reconciler.anyMayHaveChanged();
    rib.revisitAll();
  }

  public void apply(RouteEvent event, long now) {
    clock = now;
    if (event instanceof RouteEvent.Identity identity) {
      reports.identified(identity);
    } else {
      witness.saw(event, now);
      rib.apply(event, now);
    }
  }

  public void probeEnded(ProbeTarget target, ProbeResult result, long now) {
    clock = now;
    reconciler.beforeResult(target, now);
    verdicts.probeEnded(target, result, now);
  }

  /**
   * Takes what the RPKI says now. {@code vrps} leads from the VRPs of the last call to those of
   * {@code data}.
   */
  public void setRpki(RpkiData data, VrpChange vrps, Set<Rpv> rpvs) {
    boolean aspasChanged = !data.aspas().equals(checks.rpki().aspas());
    knowsRpki = true;
    checks.setRpki(data);
    watch.setRpki(data, aspasChanged);
    witness.rpkiChanged(data);
    feed.setReal(vrps);
    verdicts.checkedPrefixes().stream().filter(vrps::covers).forEach(this::verdictsChanged);
    rib.table()
        .forEachWithin(
            Prefix.outermost(requests.setRpvs(rpvs).stream()).stream(),
            route -> tableChanges.routeChanged(route.prefix(), route));
    if (aspasChanged && settings.checks().mode(AlertKind.ASPA) == CheckMode.ENFORCE) {
      rib.revisitAll();
    }
  }

  /** See {@link Feed#repeatObjections}. */
  public void repeatObjections() {
    feed.repeatObjections();
  }

  public void setWitness(Witness outside) {
    witness = outside;
  }

  /** The witness now says something else of a path of this prefix. */
  public void attestationChanged(Prefix prefix) {
    watch.reconsider(prefix);
    chronicle.routesChanged(prefix, clock);
  }

  /** For reading. */
  public RouteTable table() {
    return rib.table();
  }

  public boolean isConnected() {
    return rib.connected();
  }

  public boolean isPaused() {
    return paused;
  }

  /** For the operator's commands on verdicts: recheck and override. */
  public Verdicts verdicts() {
    return verdicts;
  }

  /** While paused, the router is left to plain BGP. Probing goes on. */
  public void setPaused(boolean nowPaused) {
    paused = nowPaused;
    reviewEnforcement();
  }

  private void reviewEnforcement() {
    if (standsDown != (paused || rib.refusedRoutes() > 0)) {
      standsDown = !standsDown;
      feed.setPaused(standsDown);
      verdicts.checkedPrefixes().forEach(this::verdictsChanged);
    }
  }

  /** Acts on all inputs so far and on the timers. Returns when to call again at the latest. */
  public long advance(long now) {
    clock = now;
    long tableDue = rib.advance(now);
    long watchDue = Math.min(witness.advance(now), watch(now));
    reviewEnforcement();
    if (!recall.isEmpty() && knowsRpki && rib.isSettled() && watchDue > now) {
      recall.forget().forEach(reconciler::changed);
    }
    long verdictsDue = Math.min(reconciler.advance(now), verdicts.advance(now));
    if (knowsRpki) {
      steering.advance(standsDown, now);
    }
    long feedDue = publish(now);
    return Math.min(
        Math.min(Math.min(tableDue, watchDue), feedDue),
        Math.min(verdictsDue, chronicle.advance(now)));
  }

  private long publish(long now) {
    FeedUpdate update = feed.takeUpdate(now);
    touched.forEach(memos::changed);
    touched.clear();
    if (warmUp != null) {
      // An origin feed without the real VRPs would let RPKI-invalid routes pass.
      if (!warmUp.isOver(knowsRpki, standsDown, now)
          || (!knowsRpki && settings.software() != PolicySettings.Software.BIRD)) {
        reports.feedWaitsFor(warmUp.waitsFor());
        return warmUp.nextLookAt() > now ? warmUp.nextLookAt() : Long.MAX_VALUE;
      }
      warmUp = null;
      reports.feedWaitsFor(null);
      update = new FeedUpdate(new VrpDelta(List.of(), List.of()), feed.all(), Set.of());
    }
    if (update != null) {
      output.publish(update);
    }
    return Long.MAX_VALUE;
  }

  /** False while a feed that was resumed is not whole yet. */
  public boolean servesFeed() {
    return warmUp == null;
  }

  /** What is to be stored for the next run. Only the policy's thread may use it. */
  public Memos memos() {
    return memos;
  }

  private long watch(long now) {
    if (startedAt < 0) {
      startedAt = now;
    } else if (rib.connected() && rib.table().size() > rib.table().staleRoutes()) {
      watch.watched(now - watchedUntil);
    }
    watchedUntil = now;
    return (knowsRpki || now - startedAt > RPKI_PATIENCE_MILLIS) && watch.advance()
        ? now
        : Long.MAX_VALUE;
  }

  /** What has been learned. Only the policy's thread may use it. */
  public Knowledge knowledge() {
    return knowledge;
  }

  /** For when the journal has lost some of what it was given. */
  public void recordAgain(long now) {
    chronicle.recordAgain(now);
  }

  public Reports reports() {
    return reports;
  }

  private void verdictsChanged(Prefix prefix) {
    feed.verdictsChanged(prefix);
    chronicle.changed(prefix, clock);
    steering.changed(prefix);
  }

  private void choiceChanged(Prefix prefix, @Nullable Choice before, @Nullable Choice after) {
    feed.choiceChanged(prefix, after);
    touched.add(prefix);
    chronicle.changed(prefix, clock);
    PathAttributes route = after == null ? null : after.announced();
    if (settings.software() != PolicySettings.Software.BIRD
        && !Objects.equals(route, before == null ? null : before.announced())) {
      output.steer(prefix, route, after == null ? "there is no cause any more" : after.reason());
    }
  }

  /** Lets the great majority of routes, which concern no check and no record, cost nothing more. */
  private final class TableChanges implements Rib.Listener {
    @Override
    public void announcing(Route route) {
      watch.announcing(route);
    }

    @Override
    public void routeChanged(Prefix prefix, @Nullable Route route) {
      watch.routesChanged(prefix);
      witness.routesChanged(prefix, clock);
      chronicle.routesChanged(prefix, clock);
      if (verdicts.isChecked(prefix)
          || (route != null
              && (requests.mayApply(prefix, route.attributes())
                  || checks.objection(route) != null))) {
        reconciler.changed(prefix);
      } else if (feed.watches(prefix, route == null ? null : route.attributes())) {
        feed.routesChanged(prefix);
      }
    }

    @Override
    public void manyChanged() {
      reconciler.anyMayHaveChanged();
      watch.manyChanged();
      witness.manyChanged();
      chronicle.manyChanged(clock);
    }
  }

  private final class AlertChanges implements Watch.Listener {
    @Override
    public void aboutToAlert(Route route, Anomaly anomaly) {
      chronicle.follow(route.prefix(), clock);
      if (anomaly.covering() != null) {
        chronicle.follow(anomaly.covering(), clock);
      }
    }

    @Override
    public void raised(Alert alert) {
      verdicts.probeSoon(alert.prefix());
      Prefix covering = alert.anomaly().covering();
      if (covering != null) {
        verdicts.probeSoon(covering);
      }
      changed(alert);
      output.alertRaised(alert);
    }

    @Override
    public void cleared(Alert alert) {
      changed(alert);
      output.alertCleared(alert);
    }

    private void changed(Alert alert) {
      chronicle.changed(alert.prefix(), clock);
      if (alert.enforced()) {
        reconciler.changed(alert.prefix());
      }
    }

    @Override
    public void modelChanged() {
      output.knowledgeChanged();
    }
  }
}
