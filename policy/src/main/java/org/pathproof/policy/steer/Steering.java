package org.pathproof.policy.steer;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.policy.NeighborSettings;
import org.pathproof.policy.PolicySettings;
import org.pathproof.policy.check.RouteChecks;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.Verdicts;

/** Keeps the set of steered prefixes in step with routes and verdicts, and under its limit. */
public final class Steering {
  /** Hears of each change to the choice for a prefix. Null means no cause to steer. */
  public interface Listener {
    void choiceChanged(Prefix prefix, @Nullable Choice before, @Nullable Choice after);
  }

  private final SteeringSettings settings;
  private final PolicySettings policy;
  private final RouteTable table;
  private final Verdicts verdicts;
  private final Listener listener;
  private final Chooser chooser;
  private final Map<Prefix, Choice> choices = new HashMap<>();
  private final NavigableSet<Prefix> dirty = new TreeSet<>();
  private final NavigableSet<Prefix> overLimit = new TreeSet<>();
  private int steered;

  public Steering(
      PolicySettings policy,
      SteeringSettings settings,
      RouteTable table,
      Verdicts verdicts,
      RouteChecks checks,
      Listener listener) {
    this.policy = policy;
    this.settings = settings;
    this.table = table;
    this.verdicts = verdicts;
    this.listener = listener;
    chooser = new Chooser(settings, route -> checks.rov(route) == OriginValidity.INVALID);
  }

  public void changed(Prefix prefix) {
    dirty.add(prefix);
  }

  public void advance(boolean paused, long now) {
    while (!dirty.isEmpty() || (!overLimit.isEmpty() && steered < settings.limit())) {
      Prefix prefix = requireNonNull(dirty.isEmpty() ? overLimit.first() : dirty.pollFirst());
      overLimit.remove(prefix);
      update(prefix, paused, now);
    }
  }

  private void update(Prefix prefix, boolean paused, long now) {
    Choice before = choices.get(prefix);
    Received received = new Received(table.at(prefix), policy.localAs());
    Choice after = chooser.choose(prefix, candidates(received), before, now);
    steered -= before != null && before.path() != null ? 1 : 0;
    if (after != null && after.path() != null) {
      after = admit(prefix, after, received, paused, before != null && before.path() != null);
      steered += after.path() != null ? 1 : 0;
    }
    if (after == null) {
      choices.remove(prefix);
    } else {
      choices.put(prefix, after);
    }
    if (!Objects.equals(before, after)) {
      listener.choiceChanged(prefix, before, after);
    }
  }

  private Choice admit(
      Prefix prefix, Choice choice, Received received, boolean paused, boolean wasSteered) {
    if (paused) {
      return Choice.refused("enforcement is paused");
    }
    if (received.hasOwnRoute()) {
      return Choice.refused("the router originates this prefix itself");
    }
    if (!wasSteered && steered >= settings.limit()) {
      overLimit.add(prefix);
      return Choice.refused("the limit of " + settings.limit() + " steered prefixes is reached");
    }
    if (!wasSteered && choice.forLatency() && 2L * steered >= settings.limit()) {
      return Choice.refused(
          "the second half of the limit on steered prefixes is kept for failures");
    }
    return choice;
  }

  private List<Candidate> candidates(Received received) {
    List<Candidate> candidates = new ArrayList<>();
    for (Route route : received.paths()) {
      Route accepted = received.accepted(route);
      NeighborSettings listed = policy.neighbors().get(route.neighbor().peer().address());
      boolean internal = route.neighbor().asn() == policy.localAs();
      long carried = internal ? route.attributes().localPref() : PathAttributes.ABSENT;
      long preference =
          carried != PathAttributes.ABSENT
              ? carried
              : listed != null ? listed.preference() : NeighborSettings.DEFAULT_PREFERENCE;
      candidates.add(
          new Candidate(route, accepted, verdicts.standing(route), preference, internal));
    }
    candidates.sort(Candidate.TOTAL_ORDER);
    return candidates;
  }

  public @Nullable Choice choice(Prefix prefix) {
    return choices.get(prefix);
  }

  public int steered() {
    return steered;
  }

  /** Prefixes that would be steered but for the limit. */
  public int overLimit() {
    return overLimit.size();
  }
}
