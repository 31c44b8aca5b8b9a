package org.pathproof.policy.steer;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.policy.readback.Goal;
import org.pathproof.policy.readback.Means;
import org.pathproof.policy.readback.ReadBack;
import org.pathproof.policy.settings.SteeringSettings.Way;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Carries out the choices, and reads each back: from the kernel on this host, and else from what
 * the router reports.
 */
public final class Moves {
  /** A withdrawn copy is announced and withdrawn again so often, if the router keeps using it. */
  private static final int RETURN_ATTEMPTS = 3;

  private final Ranks ranks;
  private final Verdicts verdicts;
  private final Kernel kernel;
  private final AgentSession session;
  private final Means means;
  private final MoveListener listener;
  private final ReadBack<Away> moves = new ReadBack<>();
  private final ReadBack<Back> returns = new ReadBack<>();

  public Moves(
      Ranks ranks,
      Verdicts verdicts,
      Kernel kernel,
      AgentSession session,
      Means means,
      MoveListener listener) {
    this.ranks = ranks;
    this.verdicts = verdicts;
    this.kernel = kernel;
    this.session = session;
    this.means = means;
    this.listener = listener;
  }

  /** Returns whether the router was sent something. */
  public boolean carryOut(Steering.Change change, long now) {
    Prefix prefix = change.prefix();
    Choice choice = change.after();
    Choice.Move before = change.before() == null ? null : change.before().move();
    Choice.Move after = choice == null ? null : choice.move();
    ReadBack.Entry<Away> entry = moves.get(prefix);
    PathAttributes oldCopy = before == null ? null : before.copy();
    PathAttributes newCopy = after == null ? null : after.copy();
    if (!Objects.equals(oldCopy, newCopy)) {
      means.announce(prefix, newCopy);
    }
    if (before != null
        && before.way() == Way.KERNEL
        && (after == null || after.way() != Way.KERNEL)) {
      kernel.release(prefix);
    }
    if (after == null) {
      end(prefix, before, choice == null ? "there is no cause any more" : choice.reason(), now);
    } else if (entry != null
        && before != null
        && before.path().isSamePath(after.path())
        && Objects.equals(
            before.path().attributes().nextHop(), after.path().attributes().nextHop())) {
      entry.goal().aim(requireNonNull(choice), after);
      moves.lookSoon(prefix, now);
    } else {
      returns.drop(prefix);
      moves.want(prefix, new Away(prefix, requireNonNull(choice), after), now);
    }
    return !Objects.equals(oldCopy, newCopy);
  }

  private void end(Prefix prefix, Choice.@Nullable Move move, String reason, long now) {
    if (moves.confirmed().contains(prefix)) {
      listener.moved(prefix, null, reason);
    }
    moves.drop(prefix);
    if (move != null && move.copy() != null) {
      returns.want(prefix, new Back(prefix, move), now);
    }
  }

  /** The traffic is to take the chosen path. */
  private final class Away implements Goal {
    private final Prefix prefix;
    private Choice choice;
    private Choice.Move move;
    private @Nullable String fault;
    private boolean withdrawn;

    Away(Prefix prefix, Choice choice, Choice.Move move) {
      this.prefix = prefix;
      this.choice = choice;
      this.move = move;
      install();
    }

    /** For the same path. */
    void aim(Choice newChoice, Choice.Move newMove) {
      boolean newWay = newMove.way() != move.way();
      choice = newChoice;
      move = newMove;
      if (newWay) {
        install();
      }
    }

    private void install() {
      fault = move.way() == Way.KERNEL ? kernel.steer(prefix, verdicts.egress(move.path())) : null;
    }

    @Override
    public Seen look(long now) {
      if (withdrawn) {
        withdrawn = false;
        means.announce(prefix, move.copy());
      }
      if (move.way() == Way.BGP && means.link().steering()) {
        return moves.confirmed().contains(prefix) ? Seen.DONE : Seen.WAITING;
      }
      List<Candidate> paths = ranks.of(prefix, ranks.received(prefix), true);
      Candidate chosen =
          paths.stream().filter(path -> choice.isFor(path.route())).findFirst().orElse(null);
      if (chosen == null) {
        return Seen.WAITING;
      }
      Boolean done =
          chosen.inUse() != null
              ? Boolean.valueOf(
                  chosen.isSeenInUse()
                      && paths.stream()
                          .noneMatch(
                              path ->
                                  path.is(State.INVALID)
                                      && path.isSeenInUse()
                                      && !Objects.equals(
                                          path.attributes().nextHop(),
                                          chosen.attributes().nextHop())))
              : reported(chosen, paths);
      return done == null ? Seen.UNKNOWN : done ? Seen.DONE : Seen.NOT_DONE;
    }

    private @Nullable Boolean reported(Candidate chosen, List<Candidate> paths) {
      return switch (move.way()) {
        case KERNEL -> false;
        case BGP -> session.hasAcceptedCopy(prefix);
        case FEED ->
            ranks.localPref(chosen.route()) == PathAttributes.ABSENT
                ? null
                : paths.stream()
                    .noneMatch(
                        path ->
                            !path.equals(chosen)
                                && (choice.forLatency() || path.is(State.INVALID))
                                && !chosen.outranks(path));
      };
    }

    @Override
    public void mend(int attempt, long now) {
      install();
      if (move.way() == Way.BGP) {
        // A router ignores a repeat, so the copy goes, and comes again at the next look.
        withdrawn = true;
        means.announce(prefix, null);
      }
    }

    String cause() {
      return switch (move.way()) {
        case KERNEL ->
            fault != null
                ? fault
                : "the kernel does not take the steered route; see whether 'ip rule' has an earlier"
                    + " rule for it";
        case BGP ->
            Boolean.FALSE.equals(session.hasAcceptedCopy(prefix))
                ? "the router does not accept the copy; see the import policy of its session with"
                    + " the agent"
                : "the router forwards by another route than the copy; see 'pathproof doctor'";
        case FEED ->
            "the router has not acted on its feed; see that its import filter calls the agent's";
      };
    }
  }

  /** A router can leave a withdrawn copy in its kernel, just as it can leave a new one out. */
  private final class Back implements Goal {
    private final Prefix prefix;
    private final Choice.Move move;
    private int attempts;
    private boolean announced;

    Back(Prefix prefix, Choice.Move move) {
      this.prefix = prefix;
      this.move = move;
    }

    @Override
    public Seen look(long now) {
      if (announced) {
        announced = false;
        means.announce(prefix, null);
      }
      if (means.link().steering()) {
        return Seen.WAITING;
      }
      List<Candidate> paths = ranks.of(prefix, ranks.received(prefix), false);
      Candidate left =
          paths.stream()
              .filter(path -> path.route().isSamePath(move.path()))
              .findFirst()
              .orElse(null);
      // Only a path that still works may be announced again, and only as the router still has it.
      boolean lingers =
          left != null
              && left.isSeenInUse()
              && left.is(State.VALID)
              && left.exported() != null
              && !left.exported().stale()
              && SteeredAttributes.of(left, requireNonNull(move.copy()).localPref())
                  .equals(move.copy())
              && paths.stream()
                  .anyMatch(
                      path ->
                          path.is(State.VALID)
                              && path.exported() != null
                              && path.preference() > left.preference());
      return lingers && attempts < RETURN_ATTEMPTS ? Seen.NOT_DONE : Seen.OVER;
    }

    @Override
    public void mend(int attempt, long now) {
      attempts = attempt;
      announced = true;
      means.announce(prefix, move.copy());
    }
  }

  public void routesChanged(Prefix prefix, long now) {
    moves.lookSoon(prefix, now);
    returns.lookSoon(prefix, now);
  }

  /** For when the router was made to forget the copies. */
  public void announceAgain() {
    moves
        .goals()
        .filter(goal -> goal.move.copy() != null)
        .forEach(goal -> means.announce(goal.prefix, goal.move.copy()));
  }

  /** Returns when to call again. */
  public long advance(long now) {
    return Math.min(moves.advance(now), returns.advance(now));
  }

  /** The prefixes whose move has been seen, or lost from sight, since the last call. */
  public List<Prefix> takeChanges() {
    returns.takeChanges();
    List<Prefix> changed = moves.takeChanges();
    for (Prefix prefix : changed) {
      ReadBack.Entry<Away> entry = moves.get(prefix);
      if (entry != null && entry.status() == ReadBack.Status.CONFIRMED) {
        listener.moved(prefix, entry.goal().move.path(), entry.goal().choice.reason());
      }
    }
    return changed;
  }

  /** When the prefix was seen to move; null if it has not been. */
  public @Nullable Long confirmedAt(Prefix prefix) {
    ReadBack.Entry<Away> entry = moves.get(prefix);
    return entry != null && entry.status() == ReadBack.Status.CONFIRMED ? entry.since() : null;
  }

  /** Why the move of a prefix has not been seen to happen. */
  public String whyUnconfirmed(Prefix prefix) {
    ReadBack.Entry<Away> entry = moves.get(prefix);
    return entry != null && entry.status() == ReadBack.Status.STUCK
        ? entry.goal().cause()
        : "it has not been seen to happen yet";
  }

  /** Whether traffic takes a path; null if that is not seen. */
  public @Nullable Boolean isInUse(Route path) {
    ReadBack.Entry<Away> entry = moves.get(path.prefix());
    for (Candidate candidate :
        ranks.of(path.prefix(), ranks.received(path.prefix()), entry != null)) {
      if (candidate.route().isSamePath(path) && candidate.inUse() != null) {
        return candidate.isSeenInUse() && candidate.mayBeAccepted();
      }
    }
    return (entry != null && entry.status() == ReadBack.Status.CONFIRMED)
        ? entry.goal().choice.isFor(path)
        : null;
  }

  public long retries() {
    return moves.retries();
  }

  public int wanted() {
    return moves.size();
  }

  public NavigableSet<Prefix> confirmed() {
    return moves.confirmed();
  }

  public NavigableSet<Prefix> stuck() {
    return moves.stuck();
  }
}
