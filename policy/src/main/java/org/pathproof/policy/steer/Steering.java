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
import org.pathproof.model.Changes;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.policy.alerts.RouteChecks;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.RestoredPrefixes;
import org.pathproof.policy.verdict.Verdicts;

/** Keeps the set of steered prefixes in step with routes and verdicts, and under its limit. */
public final class Steering {
  /** A change to the choice for a prefix. Null means no cause to steer. */
  public record Change(Prefix prefix, @Nullable Choice before, @Nullable Choice after) {
    public boolean altersAnnouncement() {
      return !Objects.equals(
          before == null ? null : before.announced(), after == null ? null : after.announced());
    }
  }

  private final RouteTable table;
  private final Verdicts verdicts;
  private final Changes<Change> changes = new Changes<>();
  private final RouteChecks checks;
  private final RestoredPrefixes restored;
  private final Map<Prefix, Choice> choices = new HashMap<>();
  private final NavigableSet<Prefix> dirty = new TreeSet<>();
  private final NavigableSet<Prefix> overLimit = new TreeSet<>();
  private PolicySettings policy;

  /** Null while steering is off. */
  private @Nullable Chooser chooser;

  private int limit;
  private int steered;

  public Steering(
      PolicySettings policy,
      RouteTable table,
      Verdicts verdicts,
      RouteChecks checks,
      RestoredPrefixes restored) {
    this.policy = policy;
    this.table = table;
    this.verdicts = verdicts;
    this.checks = checks;
    this.restored = restored;
    reconfigure(policy);
  }

  /** The caller then reports every checked prefix as changed. */
  public void reconfigure(PolicySettings changed) {
    SteeringSettings settings = changed.steering();
    if (chooser == null || !Objects.equals(settings, policy.steering())) {
      chooser =
          settings == null
              ? null
              : new Chooser(
                  settings,
                  route -> checks.rov(route) == OriginValidity.INVALID,
                  route -> restored.wasFastest(route) || isFastest(route));
    }
    policy = changed;
    limit = settings == null ? 0 : settings.limit();
  }

  /** Whether the path is chosen for its latency. */
  public boolean isFastest(Route route) {
    Choice choice = choices.get(route.prefix());
    return choice != null && choice.forLatency() && choice.isFor(route);
  }

  public void changed(Prefix prefix) {
    if (chooser != null || choices.containsKey(prefix) || overLimit.contains(prefix)) {
      dirty.add(prefix);
    }
  }

  /** Chooses anew for the prefixes that have changed. */
  public List<Change> advance(boolean paused, long now) {
    while (!dirty.isEmpty() || (!overLimit.isEmpty() && steered < limit)) {
      Prefix prefix = requireNonNull(dirty.isEmpty() ? overLimit.first() : dirty.pollFirst());
      overLimit.remove(prefix);
      update(prefix, paused, now);
    }
    return changes.take();
  }

  private void update(Prefix prefix, boolean paused, long now) {
    Choice before = choices.get(prefix);
    Received received = new Received(table.at(prefix), policy.localAs());
    Choice after =
        chooser == null ? null : chooser.choose(prefix, candidates(received), before, now);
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
      changes.add(new Change(prefix, before, after));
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
    if (!wasSteered && steered >= limit) {
      overLimit.add(prefix);
      return Choice.refused("the limit of " + limit + " steered prefixes is reached");
    }
    if (!wasSteered && choice.forLatency() && 2L * steered >= limit) {
      return Choice.refused(
          "the second half of the limit on steered prefixes is kept for failures");
    }
    return choice;
  }

  private List<Candidate> candidates(Received received) {
    List<Candidate> candidates = new ArrayList<>();
    for (Route route : received.paths()) {
      Route accepted = received.accepted(route);
      NeighborSettings listed = policy.router().neighbor(route.neighbor().peer());
      boolean internal = route.neighbor().asn() == policy.localAs();
      long carried = internal ? route.attributes().localPref() : PathAttributes.ABSENT;
      long preference =
          carried != PathAttributes.ABSENT
              ? carried
              : listed != null ? listed.preference() : NeighborSettings.DEFAULT_PREFERENCE;
      candidates.add(new Candidate(route, accepted, verdicts.status(route), preference, internal));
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
