package org.pathproof.policy.steer;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.table.Route;

/** The rules that pick the path of one prefix to steer to, or refuse to. */
final class Chooser {
  private final SteeringSettings settings;
  private final @Nullable LatencyRace race;
  private final Predicate<Route> forbidden;

  Chooser(SteeringSettings settings, Predicate<Route> forbidden, Predicate<Route> ledBefore) {
    this.settings = settings;
    this.forbidden = forbidden;
    this.race = settings.latency() == null ? null : new LatencyRace(settings.latency(), ledBefore);
  }

  /** Takes the paths best first. Returns null if there is no cause to steer. */
  @Nullable Choice choose(
      Prefix prefix, List<Candidate> paths, @Nullable Choice current, long now) {
    List<Candidate> valid = paths.stream().filter(path -> path.is(State.VALID)).toList();
    List<Candidate> usable = valid.stream().filter(path -> obstacle(path) == null).toList();
    boolean steered = current != null && current.path() != null;
    Candidate fastest = fastest(prefix, usable, now);
    if (fastest == null
        && (valid.isEmpty()
            || !needsToEscape(paths, usable, steered && !requireNonNull(current).forLatency()))) {
      return null;
    }
    boolean lacksPostPolicy = !valid.isEmpty() && valid.get(0).accepted() == null;
    if (usable.isEmpty()) {
      return new Choice(null, null, requireNonNull(obstacle(valid.get(0))), false, lacksPostPolicy);
    }
    for (Candidate rival : paths) {
      if (deservesToWin(rival, usable.get(0), steered)) {
        return Choice.refused(
            "the path from "
                + rival.route().neighbor().peer()
                + " may be preferred, and nothing is known against it");
      }
    }
    Candidate chosen = fastest != null ? fastest : usable.get(0);
    return new Choice(
        chosen.route(),
        SteeredAttributes.of(chosen, settings.localPref()),
        fastest != null
            ? "it is faster than the path from " + usable.get(0).route().neighbor().peer()
            : "it is the best valid path, and another is invalid",
        fastest != null,
        lacksPostPolicy);
  }

  private @Nullable Candidate fastest(Prefix prefix, List<Candidate> usable, long now) {
    if (race == null) {
      return null;
    }
    if (usable.size() < 2) {
      race.forget(prefix);
      return null;
    }
    return race.winner(prefix, usable, now);
  }

  private boolean needsToEscape(List<Candidate> paths, List<Candidate> usable, boolean escaping) {
    // An invalid path that is announced anew is pending for a moment. Do not go back to it yet.
    List<Candidate> bad =
        paths.stream()
            .filter(path -> path.is(State.INVALID) || (escaping && path.status().undecided()))
            .toList();
    if (!settings.overBgp() || bad.isEmpty()) {
      return false;
    }
    // If the router avoids the bad paths anyway, its choice among several good ones beats ours.
    return usable.size() < 2 || bad.get(0).preference() >= usable.get(0).preference();
  }

  /** A route that asks for a check must never worsen the treatment of another. */
  private static boolean deservesToWin(Candidate rival, Candidate best, boolean steered) {
    if (!rival.mayBeAccepted()) {
      return false;
    }
    return switch (rival.status().state()) {
      // Only the operator's preference counts here, since a short AS path can be forged.
      case NOT_REQUESTED -> rival.preference() >= best.preference();
      case PENDING ->
          Candidate.BGP_ORDER.compare(rival, best) < 0 && !(steered && rival.status().undecided());
      case VALID, INVALID -> false;
    };
  }

  /** Why a valid path cannot be steered to; null if it can. */
  private @Nullable String obstacle(Candidate path) {
    Route accepted = path.accepted();
    if (forbidden.test(path.route())) {
      return "the valid path is invalid by origin validation";
    }
    if (!settings.overBgp()) {
      // The router applies such a choice in its own import filter, to its own route.
      return null;
    }
    if (accepted == null) {
      return "the router has not reported the valid path as accepted by its import policy";
    }
    if (path.route().stale() || accepted.stale()) {
      return "the valid path is stale, so its withdrawal might be missed";
    }
    IpAddress nextHop = accepted.attributes().nextHop();
    if (nextHop == null || !nextHop.equals(path.route().attributes().nextHop())) {
      return "import policy changed the next hop of the valid path, and the new one was not probed";
    }
    return nextHop.isLinkLocal() || nextHop.family() != path.route().prefix().family()
        ? "the next hop " + nextHop + " of the valid path cannot be announced over iBGP"
        : null;
  }
}
