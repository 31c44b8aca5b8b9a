package org.pathproof.policy.anomaly;

import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Attestation;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RpkiData;
import org.pathproof.policy.NeighborSettings;
import org.pathproof.policy.alert.Alert;
import org.pathproof.policy.alert.Anomaly;
import org.pathproof.policy.alert.Grade;
import org.pathproof.policy.check.CheckMode;
import org.pathproof.policy.learning.RoutingModel;
import org.pathproof.policy.table.Neighbor;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;

/** Keeps the alerts in step with a route table, and takes the model through its rounds. */
public final class Watch {
  /** Alerts on further prefixes are only counted. */
  public static final int MOST_ALERTED_PREFIXES = 250_000;

  private static final int PREFIXES_PER_TURN = 256;
  private static final int ROUND_ENTRIES_PER_TURN = 1_024;

  /** Hears of alerts. Its methods may read the table. */
  public interface Listener {
    /** A route with an anomaly is about to enter the table. */
    void aboutToAlert(Route route, Anomaly anomaly);

    void raised(Alert alert);

    void cleared(Alert alert);

    /** The first period or a round has ended, so the model is worth storing. */
    void modelChanged();
  }

  private final RoutingModel model;
  private final RouteTable table;
  private final long localAs;

  private final Function<Route, Attestation> attestations;
  private final Listener listener;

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

  public Watch(
      CheckSettings settings,
      RoutingModel model,
      RouteTable table,
      long localAs,
      Map<IpAddress, NeighborSettings> neighbors,
      Function<Route, Attestation> attestations,
      Listener listener) {
    this.attestations = attestations;

    this.model = model;
    this.table = table;
    this.localAs = localAs;
    this.listener = listener;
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

  /** Takes a route that is about to enter the table. */
  public void announcing(Route route) {
    List<Anomaly> anomalies = inspect(route);
    if (!anomalies.isEmpty() && admit(route.prefix())) {
      anomalies.forEach(anomaly -> listener.aboutToAlert(route, anomaly));
    }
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
    detector.setRpki(data);
    manyChanged();
    if (aspasChanged && roundCursor == null && table.size() > 0) {
      beginRound();
    }
  }

  /** Tells the model that this much time was spent watching a live table. */
  public void watched(long millis) {
    if (model.watched(millis)) {
      detector.forgetPaths();
      listener.modelChanged();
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

  /** Does a slice of the work. Returns whether more is left. */
  public boolean advance() {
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
        listener.modelChanged();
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
        route.prefix(), route.attributes(), recentSender, attestations.apply(route));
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
    before.stream().filter(alert -> !due.contains(alert)).forEach(listener::cleared);
    due.stream().filter(alert -> !before.contains(alert)).forEach(listener::raised);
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

  /** The number of standing alerts. */
  public int standing() {
    return standing;
  }

  /** Whether an alert was lately dropped for {@link #MOST_ALERTED_PREFIXES}. */
  public boolean isOverLimit() {
    return overLimit || wasOverLimit;
  }
}
