package org.pathproof.policy.feed;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Marks;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.Trait;
import org.pathproof.policy.readback.Goal;
import org.pathproof.policy.readback.ReadBack;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.steer.Ranks;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;

/** Reads back whether the router treats each path as its feed says. */
public final class FeedEffect {
  private static final int MOST_ATTEMPTS = 2;

  /**
   * A neighbour whose import policy does not read the feed is not refreshed for nothing again and
   * again.
   */
  private static final long IN_VAIN_MILLIS = Duration.ofHours(1).toMillis();

  private final Feed feed;
  private final Ranks ranks;
  private final Refreshes refreshes;
  private final ReadBack<Treated> goals = new ReadBack<>();
  private final Map<IpAddress, Long> inVainUntil = new HashMap<>();
  private PolicySettings settings;

  public FeedEffect(PolicySettings settings, Feed feed, Ranks ranks, Refreshes refreshes) {
    this.settings = settings;
    this.feed = feed;
    this.ranks = ranks;
    this.refreshes = refreshes;
  }

  public void reconfigure(PolicySettings changed) {
    settings = changed;
  }

  /** For a prefix whose routes or records may have changed. */
  public void changed(Prefix prefix, long now) {
    if (!settings.feed().served()
        || !(settings.has(Trait.MARKS_TREATMENT) || settings.has(Trait.READS_PATH_FEED))) {
      return;
    }
    ReadBack.Entry<Treated> entry = goals.get(prefix);
    Received received = ranks.received(prefix);
    List<Treatment> wanted = received.paths().stream().map(feed::treatment).toList();
    if (entry != null && entry.goal().wanted.equals(wanted)) {
      goals.lookSoon(prefix, now);
    } else if (entry != null
        || wanted.stream().anyMatch(treatment -> treatment != Treatment.PASSES)
        || received.paths().stream().anyMatch(path -> isMarked(received.accepted(path)))) {
      goals.want(
          prefix,
          new Treated(prefix, wanted, entry == null ? Set.of() : entry.goal().demoted),
          now);
    }
  }

  /** A router that has synced from nothing keeps what it made of the routes that it had before. */
  public void routerSyncedAnew(long now) {
    if (settings.has(Trait.KEEPS_RESULTS_FROM_BEFORE_SYNC) && !refreshes.isOn()) {
      goals
          .goals()
          .filter(goal -> goal.wanted.contains(Treatment.INVALID))
          .forEach(goal -> feed.touch(goal.prefix, now));
    }
  }

  private static boolean isMarked(@Nullable Route accepted) {
    return accepted != null
        && (accepted.attributes().largeCommunities().contains(Marks.HELD)
            || accepted.attributes().largeCommunities().contains(Marks.REJECTED));
  }

  private final class Treated implements Goal {
    final Prefix prefix;
    final List<Treatment> wanted;

    /** The neighbours whose paths were seen with our local preference of 0. */
    final Set<IpAddress> demoted;

    final List<IpAddress> behind = new ArrayList<>(0);

    Treated(Prefix prefix, List<Treatment> wanted, Set<IpAddress> demoted) {
      this.prefix = prefix;
      this.wanted = wanted;
      this.demoted = new HashSet<>(demoted);
    }

    @Override
    public Seen look(long now) {
      Received received = ranks.received(prefix);
      boolean unknown = false;
      boolean waiting = feed.isHoldingBack();
      boolean passes = true;
      behind.clear();
      for (Route path : received.paths()) {
        Treatment due = feed.treatment(path);
        Route accepted = received.accepted(path);
        IpAddress neighbor = path.neighbor().peer().address();
        Boolean done =
            (accepted == null || accepted.stale()) ? null : isTreated(path, accepted, due);
        passes &= due == Treatment.PASSES;
        unknown |= done == null && due != Treatment.PASSES;
        if (Boolean.FALSE.equals(done)) {
          behind.add(neighbor);
          waiting |= !refreshes.isUpToDate(neighbor);
        }
      }
      if (!behind.isEmpty()) {
        return waiting ? Seen.WAITING : Seen.NOT_DONE;
      }
      return passes ? Seen.OVER : unknown ? Seen.UNKNOWN : Seen.DONE;
    }

    /** Null if the router does not show it. */
    private @Nullable Boolean isTreated(Route path, Route accepted, Treatment due) {
      IpAddress neighbor = path.neighbor().peer().address();
      long localPref = ranks.localPref(accepted);
      List<Integer> communities = accepted.attributes().communities();
      if (due == Treatment.INVALID && localPref != PathAttributes.ABSENT) {
        if (localPref == 0) {
          demoted.add(neighbor);
        }
        return localPref == 0;
      }
      // A mark that the neighbour sent proves nothing, and a router may hide all communities.
      boolean marksShow = settings.has(Trait.MARKS_TREATMENT) && !isMarked(path);
      return switch (due) {
        case PASSES ->
            !(marksShow && isMarked(accepted)) && !(localPref == 0 && demoted.contains(neighbor));
        case HELD -> marksShow ? communities.contains(Marks.NO_EXPORT) : null;
        case INVALID ->
            (marksShow && settings.feed().rejectsInvalid())
                ? communities.contains(Marks.NO_ADVERTISE)
                : null;
      };
    }

    @Override
    public void mend(int attempt, long now) {
      // A preference of 0 that outlasts one try may be the operator's own.
      demoted.clear();
      if (attempt > MOST_ATTEMPTS) {
        behind.forEach(
            neighbor ->
                inVainUntil.merge(
                    neighbor, now + IN_VAIN_MILLIS, (until, later) -> until > now ? until : later));
      } else if (refreshes.isOn()) {
        refreshes.request(
            behind.stream()
                .filter(neighbor -> inVainUntil.getOrDefault(neighbor, 0L) <= now)
                .toList(),
            now);
      } else if (settings.has(Trait.RERUNS_UNDER_CHANGED_RECORD)) {
        feed.touch(prefix, now);
      }
    }
  }

  /** Returns when to call again. */
  public long advance(long now) {
    long due = goals.advance(now);
    goals.takeChanges();
    return due;
  }

  /** The prefixes with a path that the router does not treat as it is told. */
  public NavigableSet<Prefix> stuck() {
    return goals.stuck();
  }
}
