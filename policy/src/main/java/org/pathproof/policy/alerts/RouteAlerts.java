package org.pathproof.policy.alerts;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.CheckMode;
import org.pathproof.checks.CheckSettings;
import org.pathproof.checks.Detector;
import org.pathproof.checks.Sender;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.learning.ModelSummary;
import org.pathproof.checks.learning.RoutingModel;
import org.pathproof.model.Changes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RpkiData;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;

/** Keeps the alerts in step with a route table, and takes the model through its rounds. */
public final class RouteAlerts {
  /** Alerts on further prefixes are only counted. */
  public static final int MOST_ALERTED_PREFIXES = 250_000;

  /** A ROA can clear an alert, so alerts wait for the RPKI, but not for ever. */
  private static final long RPKI_PATIENCE_MILLIS = Duration.ofMinutes(5).toMillis();

  private static final int PREFIXES_PER_TURN = 256;
  private static final int ROUND_ENTRIES_PER_TURN = 1_024;

  private final RoutingModel model;
  private final RouteTable table;
  private final long localAs;

  private final AttestedRoutes attested;
  private final Changes<AlertChange> changes = new Changes<>();

  private final Map<Prefix, List<Alert>> alerts = new HashMap<>();

  /** The keys of {@link #alerts}, kept only while a check is enforced. */
  private final NavigableSet<Prefix> inOrder = new TreeSet<>();

  private final Set<Prefix> dirty = new LinkedHashSet<>();
  private CheckSettings settings;
  private Map<IpAddress, NeighborSettings> neighbors;
  private Detector detector;
  private boolean enforces;
  private RpkiData rpki = RpkiData.EMPTY;
  private @Nullable Prefix roundCursor;
  private @Nullable Neighbor recentNeighbor;
  private Sender recentSender;
  private int standing;
  private boolean overLimit;
  private boolean wasOverLimit;
  private boolean modelChanged;
  private boolean knowsRpki;
  private long startedAt = -1;
  private long watchedUntil;

  public RouteAlerts(
      CheckSettings settings,
      RoutingModel model,
      RouteTable table,
      long localAs,
      Map<IpAddress, NeighborSettings> neighbors,
      AttestedRoutes attested) {
    this.attested = attested;

    this.model = model;
    this.table = table;
    this.localAs = localAs;

    recentSender = new Sender(0, null, localAs);
    reconfigure(settings, neighbors);
  }

  /** The caller then reports every route again. */
  public void reconfigure(CheckSettings checks, Map<IpAddress, NeighborSettings> listed) {
    settings = checks;
    neighbors = listed;
    detector = new Detector(checks, model);
    detector.setRpki(rpki);
    enforces = checks.enforcesAny();
    recentNeighbor = null;
    inOrder.clear();
    manyChanged();
  }

  /**
   * Takes a route that is about to enter the table. Returns what its prefix is newly suspect for.
   */
  public List<Anomaly> announcing(Route route) {
    List<Anomaly> anomalies = inspect(route);
    return !anomalies.isEmpty() && admit(route.prefix()) ? anomalies : List.of();
  }

  private boolean admit(Prefix prefix) {
    boolean room =
        alerts.size() + dirty.size() < MOST_ALERTED_PREFIXES || alerts.containsKey(prefix);
    overLimit |= !room;
    return room && dirty.add(prefix);
  }

  public void routesChanged(Prefix prefix) {
    if (alerts.isEmpty()) {
      return;
    }
    if (enforces) {
      // It may have been the other way to its more-specifics.
      dirty.addAll(inOrder.subSet(prefix, true, prefix.lastWithin(), true));
    } else if (alerts.containsKey(prefix)) {
      dirty.add(prefix);
    }
  }

  /** Something other than its routes may have changed the alerts of a prefix. */
  public void reconsider(Prefix prefix) {
    if (alerts.containsKey(prefix)
        || table.at(prefix).stream().anyMatch(route -> !inspect(route).isEmpty())) {
      admit(prefix);
    }
  }

  public void manyChanged() {
    dirty.addAll(alerts.keySet());
  }

  /** A new ASPA shows on routes without an alert in the next round, which this starts. */
  public void setRpki(RpkiData data, boolean aspasChanged) {
    rpki = data;
    knowsRpki = true;
    detector.setRpki(data);
    manyChanged();
    if (aspasChanged && roundCursor == null && table.size() > 0) {
      beginRound();
    }
  }

  /** Does a slice of the work on a router's table. Returns when to call again. */
  public long advance(boolean live, long now) {
    if (startedAt < 0) {
      startedAt = now;
    } else if (live) {
      watched(now - watchedUntil);
    }
    watchedUntil = now;
    return (knowsRpki || now - startedAt > RPKI_PATIENCE_MILLIS) && reviewSlice()
        ? now
        : Long.MAX_VALUE;
  }

  public List<AlertChange> takeChanges() {
    return changes.take();
  }

  /** Whether the first period or a round has ended since the last call. */
  public boolean takeModelChanged() {
    boolean changed = modelChanged;
    modelChanged = false;
    return changed;
  }

  /** Tells the model that this much time was spent watching a live table. */
  void watched(long millis) {
    if (model.watched(millis)) {
      detector.forgetPaths();
      modelChanged = true;
    }
    if (roundCursor == null && model.isRoundDue() && !detector.isOff()) {
      beginRound();
    }
  }

  void endLearning() {
    model.learnFor(Duration.ZERO);
    detector.forgetPaths();
  }

  private void beginRound() {
    model.beginRound();
    detector.forgetPaths();
    roundCursor = Prefix.FIRST;
  }

  /** Returns whether more is left. */
  boolean reviewSlice() {
    for (int i = 0; i < PREFIXES_PER_TURN && !dirty.isEmpty(); i++) {
      Prefix prefix = dirty.iterator().next();
      dirty.remove(prefix);
      review(prefix);
    }
    if (roundCursor != null) {
      roundCursor =
          table.scan(
              roundCursor,
              Prefix.LAST,
              ROUND_ENTRIES_PER_TURN,
              route -> {
                if (!inspect(route).isEmpty()) {
                  admit(route.prefix());
                }
              });
      if (roundCursor == null) {
        model.endRound();
        detector.forgetPaths();
        manyChanged();
        wasOverLimit = overLimit;
        overLimit = false;
        modelChanged = true;
      }
    }
    return roundCursor != null || !dirty.isEmpty();
  }

  private List<Anomaly> inspect(Route route) {
    Neighbor neighbor = route.neighbor();
    // A path through our own AS is our own export, sent back.
    if (route.view() != neighbor.checkedView()
        || !neighbor.peer().inDefaultInstance()
        || detector.isOff()
        || (localAs != Sender.COLLECTOR && route.attributes().asPath().passesThrough(localAs))) {
      return List.of();
    }
    long asn = neighbor.peer().type() == Peer.Type.LOC_RIB ? localAs : neighbor.asn();
    if (neighbor != recentNeighbor || asn != recentSender.asn()) {
      NeighborSettings listed = neighbors.get(neighbor.peer().address());
      recentNeighbor = neighbor;
      recentSender = new Sender(asn, listed == null ? null : listed.role(), localAs);
    }
    return detector.inspect(
        route.prefix(), route.attributes(), recentSender, attested.status(route));
  }

  private void review(Prefix prefix) {
    Set<Alert> due = new LinkedHashSet<>();
    Boolean otherWay = null;
    for (Route route : table.at(prefix)) {
      for (Anomaly anomaly : inspect(route)) {
        boolean enforced = isEnforceable(anomaly);
        if (enforced && anomaly.kind().isLearned()) {
          otherWay = otherWay != null ? otherWay : hasOtherWay(prefix);
          enforced = otherWay;
        }
        due.add(
            new Alert(
                prefix,
                route.neighbor().peer(),
                route.neighbor().asn(),
                route.pathId(),
                route.attributes().asPath(),
                anomaly,
                enforced));
      }
    }
    List<Alert> replaced =
        due.isEmpty() ? alerts.remove(prefix) : alerts.put(prefix, List.copyOf(due));
    if (due.isEmpty()) {
      inOrder.remove(prefix);
    } else if (enforces) {
      inOrder.add(prefix);
    }
    Set<Alert> before = replaced == null ? Set.of() : new LinkedHashSet<>(replaced);
    standing += due.size() - before.size();
    before.stream()
        .filter(alert -> !due.contains(alert))
        .forEach(alert -> changes.add(new AlertChange(alert, false)));
    due.stream()
        .filter(alert -> !before.contains(alert))
        .forEach(alert -> changes.add(new AlertChange(alert, true)));
  }

  private boolean isEnforceable(Anomaly anomaly) {
    return settings.mode(anomaly.kind()) == CheckMode.ENFORCE
        && (!anomaly.kind().isLearned() || anomaly.grade() == Grade.HIGH);
  }

  /** The model can be wrong, so it never takes away the last route to an address. */
  private boolean hasOtherWay(Prefix prefix) {
    for (int length = prefix.length(); length >= 0; length--) {
      Received received = new Received(table.at(Prefix.of(prefix.address(), length)), localAs);
      if (received.hasOwnRoute()
          || received.paths().stream()
              .anyMatch(
                  route ->
                      received.mayBeAccepted(route)
                          && inspect(route).stream().noneMatch(this::isEnforceable))) {
        return true;
      }
    }
    return false;
  }

  public boolean isAlerted(Prefix prefix) {
    return alerts.containsKey(prefix);
  }

  public List<Alert> alerts(Route route) {
    List<Alert> ofPrefix = alerts.get(route.prefix());
    return ofPrefix == null || route.view() != route.neighbor().checkedView()
        ? List.of()
        : ofPrefix.stream()
            .filter(
                alert ->
                    alert.peer().equals(route.neighbor().peer())
                        && alert.pathId() == route.pathId()
                        && alert.asPath().equals(route.attributes().asPath()))
            .toList();
  }

  public ModelSummary model() {
    return model.summary();
  }

  /** The number of standing alerts. */
  public int standing() {
    return standing;
  }

  /** Whether an alert was lately dropped for {@link #MOST_ALERTED_PREFIXES}. */
  public boolean isOverLimit() {
    return overLimit || wasOverLimit;
  }
}
