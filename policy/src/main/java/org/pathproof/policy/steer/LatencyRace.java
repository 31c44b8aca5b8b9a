package org.pathproof.policy.steer;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.policy.settings.LatencySettings;
import org.pathproof.policy.table.Route;

/** Remembers, for each prefix, which path has been faster than BGP's choice and since when. */
final class LatencyRace {
  private record Lead(Route leader, Route usual, long since) {}

  private final Map<Prefix, Lead> leads = new HashMap<>();
  private final LatencySettings settings;

  private final Predicate<Route> ledBefore;

  /** {@code ledBefore}: the path had earned the traffic before a restart. */
  LatencyRace(LatencySettings settings, Predicate<Route> ledBefore) {
    this.settings = settings;
    this.ledBefore = ledBefore;
  }

  void forget(Prefix prefix) {
    leads.remove(prefix);
  }

  /**
   * Takes the usable valid paths, best first. Returns the one that has earned the traffic, if any.
   */
  @Nullable Candidate winner(Prefix prefix, List<Candidate> valid, long now) {
    Candidate usual = valid.get(0);
    Lead lead = leads.remove(prefix);
    List<Candidate> faster = valid.stream().filter(path -> isFaster(path, usual)).toList();
    // The leader keeps its place while it has the margin, or close rivals would take turns.
    for (Candidate path : faster) {
      if (lead == null && ledBefore.test(path.route())) {
        lead = new Lead(path.route(), usual.route(), 0);
      }
      if (lead != null
          && lead.leader.isSamePath(path.route())
          && lead.usual.isSamePath(usual.route())) {
        leads.put(prefix, lead);
        long measuredUntil = Math.min(path.status().probedAt(), usual.status().probedAt());
        return settings.hold().isZero() || measuredUntil - lead.since >= settings.hold().toMillis()
            ? path
            : null;
      }
    }
    Optional<Candidate> fastest =
        faster.stream()
            .min(Comparator.comparing(path -> requireNonNull(path.status().roundTrip())));
    fastest.ifPresent(path -> leads.put(prefix, new Lead(path.route(), usual.route(), now)));
    return settings.hold().isZero() ? fastest.orElse(null) : null;
  }

  private boolean isFaster(Candidate path, Candidate usual) {
    Duration own = path.status().roundTrip();
    Duration other = usual.status().roundTrip();
    return own != null && other != null && own.plus(settings.margin()).compareTo(other) <= 0;
  }
}
