package org.pathproof.policy.feed;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Changes;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.model.Trait;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.feed.PathKeys.Signal;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.steer.Choice;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.ValidatorCommunities;
import org.pathproof.policy.verdict.Verdicts;

/**
 * The feed of a router with {@link Trait#READS_PATH_FEED}: a record of exact length for each prefix
 * and neighbour, whose AS field is a {@link PathKeys key}. The filter tests only for a match, so
 * records do not disturb their more-specifics.
 *
 * <p>A pending path has a record only if it must be held and has no community to be known by, since
 * each change to the feed can make the router reload the whole neighbour.
 */
final class PathFeed implements Feed {
  private static final List<Vrp> ALIVE = PathKeys.everywhere(PathKeys.ALIVE);
  private static final List<Vrp> TAKEOVER = PathKeys.everywhere(PathKeys.TAKEOVER);

  /** Where one neighbour has several paths to a prefix, the one that fares best speaks for all. */
  private static final List<Signal> GENTLEST_FIRST =
      List.of(Signal.PREFERRED, Signal.VALID, Signal.NOT_REQUESTED, Signal.PENDING, Signal.INVALID);

  private final Changes<Prefix> touched = new Changes<>();
  private final RouteTable table;
  private final Verdicts verdicts;
  private final RecordLedger ledger = new RecordLedger(VrpSet.EMPTY);
  private final Map<Prefix, List<Vrp>> records = new HashMap<>();
  private final Map<Prefix, Choice> choices = new HashMap<>();
  private final NavigableSet<Prefix> dirty = new TreeSet<>();
  private PolicySettings settings;
  private boolean paused;
  private boolean takenOver;

  PathFeed(PolicySettings settings, RouteTable table, Verdicts verdicts) {
    this.settings = settings;
    this.table = table;
    this.verdicts = verdicts;
    ledger.replace(List.of(), ALIVE);
  }

  @Override
  public boolean watches(Prefix prefix, @Nullable PathAttributes attributes) {
    return !records.isEmpty() && records.containsKey(prefix);
  }

  @Override
  public void routesChanged(Prefix prefix) {
    dirty.add(prefix);
  }

  @Override
  public void verdictsChanged(Prefix prefix) {
    dirty.add(prefix);
  }

  @Override
  public void choiceChanged(Prefix prefix, @Nullable Choice choice) {
    choices.compute(
        prefix,
        (key, earlier) ->
            choice != null
                    && choice.forLatency()
                    && choice.move() != null
                    && choice.move().way() == SteeringSettings.Way.FEED
                ? choice
                : null);
    dirty.add(prefix);
  }

  @Override
  public void setPaused(boolean nowPaused) {
    ledger.replace(paused ? List.of() : ALIVE, nowPaused ? List.of() : ALIVE);
    paused = nowPaused;
  }

  @Override
  public @Nullable FeedUpdate takeUpdate(long now) {
    for (Prefix prefix = dirty.pollFirst(); prefix != null; prefix = dirty.pollFirst()) {
      touched.add(prefix);
      List<Vrp> wanted = recordsOf(prefix);
      ledger.replace(RecordLedger.store(records, prefix, wanted), wanted);
    }
    VrpDelta delta = ledger.takeDelta();
    return delta.isEmpty() ? null : new FeedUpdate(delta, null, Set.of());
  }

  @Override
  public List<Prefix> takeTouched() {
    return touched.take();
  }

  @Override
  public void setTakenOver(boolean nowTakenOver) {
    ledger.replace(takenOver ? TAKEOVER : List.of(), nowTakenOver ? TAKEOVER : List.of());
    takenOver = nowTakenOver;
  }

  @Override
  public VrpSet all() {
    return ledger.all();
  }

  @Override
  public void reconfigure(PolicySettings changed) {
    settings = changed;
  }

  private List<Vrp> recordsOf(Prefix prefix) {
    List<Vrp> wanted = new ArrayList<>();
    signals(prefix)
        .forEach(
            (id, signal) -> {
              boolean needed =
                  signal != Signal.PENDING
                      || (settings.feed().holdsPending() && !isFlaggedThroughout(prefix));
              if (needed && (!paused || signal == Signal.NOT_REQUESTED)) {
                wanted.add(Vrp.exact(prefix, PathKeys.key(id, signal)));
              }
            });
    return wanted;
  }

  private boolean isFlaggedThroughout(Prefix prefix) {
    return new Received(table.at(prefix), settings.localAs())
        .paths().stream()
            .allMatch(
                route ->
                    ValidatorCommunities.flagged(route.attributes())
                        || !verdicts.answersCommunity(route));
  }

  /** By neighbour id. Leaves out neighbours whose routes pass without a word from us. */
  private Map<Integer, Signal> signals(Prefix prefix) {
    Map<Integer, Signal> signals = new TreeMap<>();
    Set<Integer> flagged = new HashSet<>();
    for (Route route : new Received(table.at(prefix), settings.localAs()).paths()) {
      NeighborSettings neighbor = listed(route);
      if (neighbor != null) {
        signals.merge(
            neighbor.id(),
            signal(route),
            (one, other) ->
                GENTLEST_FIRST.indexOf(one) < GENTLEST_FIRST.indexOf(other) ? one : other);
        if (ValidatorCommunities.flagged(route.attributes())) {
          flagged.add(neighbor.id());
        }
      }
    }
    signals
        .entrySet()
        .removeIf(
            entry -> entry.getValue() == Signal.NOT_REQUESTED && !flagged.contains(entry.getKey()));
    return signals;
  }

  private @Nullable NeighborSettings listed(Route route) {
    Peer peer = route.neighbor().peer();
    return peer.type() == Peer.Type.GLOBAL ? settings.router().neighbor(peer) : null;
  }

  private Signal signal(Route route) {
    Choice choice = choices.get(route.prefix());
    return switch (verdicts.state(route)) {
      case VALID -> choice != null && choice.isFor(route) ? Signal.PREFERRED : Signal.VALID;
      case INVALID -> Signal.INVALID;
      case PENDING, NOT_REQUESTED ->
          verdicts.answersCommunity(route) ? Signal.PENDING : Signal.NOT_REQUESTED;
    };
  }

  @Override
  public Treatment treatment(Route route) {
    NeighborSettings neighbor = listed(route);
    return !paused
            && neighbor != null
            && signals(route.prefix()).get(neighbor.id()) == Signal.INVALID
        ? Treatment.INVALID
        : Treatment.PASSES;
  }

  @Override
  public Told told(Route route) {
    NeighborSettings neighbor = listed(route);
    if (paused || neighbor == null) {
      return new Told(
          State.NOT_REQUESTED.toString(),
          paused
              ? "enforcement is paused"
              : "the filter knows only the neighbours that are listed in the configuration");
    }
    Signal signal = signals(route.prefix()).getOrDefault(neighbor.id(), Signal.NOT_REQUESTED);
    return new Told(
        signal.name().replace("_", "").toLowerCase(Locale.ROOT),
        signal == signal(route)
            ? null
            : "the feed has one state for a prefix and neighbour, and another path of that"
                + " neighbour fares better");
  }
}
