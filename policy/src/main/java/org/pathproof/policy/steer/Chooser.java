package org.pathproof.policy.steer;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.settings.SteeringSettings.Way;
import org.pathproof.policy.table.Route;

/** The rules that pick the path of one prefix to steer to, or decline to. */
final class Chooser {
  private final SteeringSettings settings;
  private final @Nullable LatencyRace race;
  private final Obstacles obstacles;
  private final boolean paired;

  Chooser(
      SteeringSettings settings, boolean paired, Obstacles obstacles, Predicate<Route> ledBefore) {
    this.settings = settings;
    this.obstacles = obstacles;
    this.paired = paired;
    this.race = settings.latency() == null ? null : new LatencyRace(settings.latency(), ledBefore);
  }

  /**
   * The path that the router would take if the bad ones were gone, and only if the one in use is
   * bad. Takes the paths best first. Returns null if there is no cause to steer.
   */
  @Nullable Choice choose(
      Prefix prefix, List<Candidate> paths, @Nullable Choice current, long now) {
    List<Candidate> bad = paths.stream().filter(path -> isBad(path, current)).toList();
    Candidate leaves = badPathInUse(paths, bad, current);
    Way way = settings.feedMoves() && leaves == null ? Way.FEED : settings.way();
    List<Candidate> valid = paths.stream().filter(path -> path.is(State.VALID)).toList();
    List<Candidate> usable =
        valid.stream().filter(path -> obstacles.of(path, way) == null).toList();
    Candidate fastest = fastest(prefix, usable, now);
    if (fastest == null && way == Way.FEED) {
      return movedByFeed(paths, bad, leaves, current);
    }
    if (fastest == null && (leaves == null || valid.isEmpty())) {
      return null;
    }
    boolean despiteRank = leaves != null && isOutranked(leaves, paths, bad);
    Choice cause =
        new Choice(
            null,
            "",
            fastest != null ? null : requireNonNull(leaves).route(),
            despiteRank,
            !valid.get(0).isAccepted());
    if (usable.isEmpty()) {
      return cause.declined(requireNonNull(obstacles.of(valid.get(0), way)));
    }
    for (Candidate rival : paths) {
      if (!bad.contains(rival) && deservesToWin(rival, usable.get(0), leaves, current)) {
        return cause.declined(
            "the path from "
                + rival.route().neighbor().peer()
                + " may be preferred, and nothing is known against it");
      }
    }
    Candidate chosen = fastest != null ? fastest : usable.get(0);
    return new Choice(
        new Choice.Move(
            chosen.route(),
            way,
            way == Way.BGP ? SteeredAttributes.of(chosen, localPref(chosen, paths)) : null),
        fastest != null
            ? "it is faster than the path from " + usable.get(0).route().neighbor().peer()
            : reason(requireNonNull(leaves)),
        cause.leaves(),
        despiteRank,
        cause.lacksPostPolicy());
  }

  private static String reason(Candidate leaves) {
    return "it is the best valid path, and the one from "
        + leaves.route().neighbor().peer()
        + " is invalid";
  }

  /** An invalid path that is announced anew is pending for a moment. Do not go back to it yet. */
  private static boolean isBad(Candidate path, @Nullable Choice current) {
    return path.is(State.INVALID)
        || (path.status().undecided()
            && current != null
            && current.move() != null
            && isLeft(path, current));
  }

  private static boolean isLeft(Candidate path, @Nullable Choice current) {
    return current != null && current.leaves() != null && current.leaves().isSamePath(path.route());
  }

  /** By the kernel where that shows the router's own choice, and else by rank. */
  private @Nullable Candidate badPathInUse(
      List<Candidate> paths, List<Candidate> bad, @Nullable Choice current) {
    boolean hiddenByCopy = current != null && current.isBy(Way.BGP);
    for (Candidate path : bad) {
      boolean byRank = path.mayBeAccepted() && !isOutranked(path, paths, bad);
      boolean inUse;
      if (hiddenByCopy) {
        inUse = byRank || (requireNonNull(current).despiteRank() && isLeft(path, current));
      } else if (path.inUse() != null) {
        // A partner's copy hides it too, and ours must be there before that goes.
        inUse = path.isSeenInUse() || (paired && settings.way() == Way.BGP && byRank);
      } else {
        // In the kernel, a move begins only on the kernel's word, but does not end for want of it.
        inUse = byRank && (settings.way() != Way.KERNEL || isLeft(path, current));
      }
      if (inUse) {
        return path;
      }
    }
    return null;
  }

  private static boolean isOutranked(Candidate path, List<Candidate> paths, List<Candidate> bad) {
    return paths.stream()
        .anyMatch(other -> !bad.contains(other) && other.mayBeAccepted() && other.outranks(path));
  }

  /**
   * The router's filter moves the traffic. It counts as moved while the path that it left stays
   * bad.
   */
  private static @Nullable Choice movedByFeed(
      List<Candidate> paths,
      List<Candidate> bad,
      @Nullable Candidate inUse,
      @Nullable Choice current) {
    Candidate left =
        inUse != null
            ? inUse
            : bad.stream().filter(path -> isLeft(path, current)).findFirst().orElse(null);
    List<Candidate> others =
        paths.stream().filter(path -> !bad.contains(path) && path.mayBeAccepted()).toList();
    if (left == null || others.isEmpty()) {
      return null;
    }
    Candidate taken =
        others.stream().filter(Candidate::isSeenInUse).findFirst().orElse(others.get(0));
    return new Choice(
        new Choice.Move(taken.route(), Way.FEED, null),
        "the router's filter has the one from " + left.route().neighbor().peer() + " as invalid",
        left.route(),
        false,
        false);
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

  /** A route that asks for a check must never worsen the treatment of another. */
  private static boolean deservesToWin(
      Candidate rival, Candidate best, @Nullable Candidate leaves, @Nullable Choice current) {
    boolean steered = current != null && current.move() != null;
    // Another border shows its path only once the copy has replaced the bad one, and would hide it
    // again if the copy went.
    if (!rival.mayBeAccepted()
        || (steered && rival.internal() && leaves != null && leaves.outranks(rival))) {
      return false;
    }
    return switch (rival.status().state()) {
      // Only the operator's preference counts here, since a short AS path can be forged.
      case NOT_REQUESTED -> rival.preference() >= best.preference();
      case PENDING -> rival.outranks(best) && !(steered && rival.status().undecided());
      case VALID, INVALID -> false;
    };
  }

  /** No higher than is needed, since the router's iBGP neighbours rank the copy by it. */
  private long localPref(Candidate chosen, List<Candidate> paths) {
    if (obstacles.copyWinsByWeight()) {
      return Math.min(settings.localPref(), chosen.preference());
    }
    return chosen.exported() == null
        ? settings.localPref()
        : Math.min(settings.localPref(), paths.get(0).preference() + 1);
  }
}
