package org.pathproof.policy.readback;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Changes;
import org.pathproof.model.Prefix;

/**
 * Reads each goal back until it is over, tries again where the router has not done it, and says
 * which are stuck.
 *
 * <pre>
 * WANTED    to CONFIRMED   it is seen done
 * WANTED    to STUCK       it is still not done after a second try
 * STUCK     to CONFIRMED   it is seen done; tries go on meanwhile, ever more seldom
 * CONFIRMED to WANTED      it is no longer seen done
 * </pre>
 */
public final class ReadBack<G extends Goal> {
  private static final long FIRST_LOOK_MILLIS = 20;
  private static final long UNDONE_LOOK_MILLIS = 1_000;
  private static final long DONE_LOOK_MILLIS = 5_000;
  private static final long LAST_LOOK_MILLIS = 30_000;
  private static final long FIRST_RETRY_MILLIS = 2_000;
  private static final long LAST_RETRY_MILLIS = 60_000;

  /**
   * A router that has just done another goal is working through them, and a retry would only add to
   * its work.
   */
  private static final long PROGRESS_MILLIS = 1_000;

  /** A look can be a system call, so no more than 5,000 are made in a second. */
  private static final int LOOKS_PER_SLICE = 100;

  private static final long SLICE_MILLIS = 20;

  public enum Status {
    WANTED,
    CONFIRMED,
    STUCK
  }

  /** A goal as it stands, and since when. */
  public static final class Entry<G> {
    private final Prefix prefix;
    private final G goal;
    private Status status = Status.WANTED;
    private long since;
    private long triedAt;
    private long stirredAt;
    private long dueAt;
    private int retries;

    private Entry(Prefix prefix, G goal, long now) {
      this.prefix = prefix;
      this.goal = goal;
      since = now;
      triedAt = now;
    }

    public G goal() {
      return goal;
    }

    public Status status() {
      return status;
    }

    public long since() {
      return since;
    }
  }

  private final Map<Prefix, Entry<G>> entries = new HashMap<>();
  private final NavigableSet<Entry<G>> byDue =
      new TreeSet<>(
          Comparator.<Entry<G>>comparingLong(entry -> entry.dueAt)
              .thenComparing(entry -> entry.prefix));
  private final NavigableSet<Prefix> confirmed = new TreeSet<>();
  private final NavigableSet<Prefix> stuck = new TreeSet<>();
  private final Changes<Prefix> changes = new Changes<>();
  private long progressAt = Long.MIN_VALUE / 2;
  private long sliceEndsAt;
  private int looksLeft;
  private long retries;

  /** Replaces the prefix's goal. The caller has just made the first try. */
  public void want(Prefix prefix, G goal, long now) {
    drop(prefix);
    entries.put(prefix, new Entry<>(prefix, goal, now));
    lookSoon(prefix, now);
  }

  public void drop(Prefix prefix) {
    Entry<G> entry = entries.remove(prefix);
    if (entry != null) {
      byDue.remove(entry);
      confirmed.remove(prefix);
      stuck.remove(prefix);
    }
  }

  /** For when something has happened that may show in the goal, if the prefix has one. */
  public void lookSoon(Prefix prefix, long now) {
    Entry<G> entry = get(prefix);
    if (entry != null) {
      entry.stirredAt = now;
      if (entry.dueAt == 0 || entry.dueAt > now + FIRST_LOOK_MILLIS) {
        schedule(entry, now + FIRST_LOOK_MILLIS);
      }
    }
  }

  private void schedule(Entry<G> entry, long at) {
    byDue.remove(entry);
    entry.dueAt = at;
    byDue.add(entry);
  }

  /** Takes the looks that are due. Returns when to call again. */
  public long advance(long now) {
    if (now >= sliceEndsAt) {
      sliceEndsAt = now + SLICE_MILLIS;
      looksLeft = LOOKS_PER_SLICE;
    }
    while (looksLeft > 0 && !byDue.isEmpty() && byDue.first().dueAt <= now) {
      looksLeft--;
      look(byDue.first(), now);
    }
    return byDue.isEmpty()
        ? Long.MAX_VALUE
        : Math.max(byDue.first().dueAt, looksLeft > 0 ? 0 : sliceEndsAt);
  }

  private void look(Entry<G> entry, long now) {
    Goal.Seen seen = entry.goal.look(now);
    switch (seen) {
      case OVER -> {
        drop(entry.prefix);
        return;
      }
      case DONE -> {
        progressAt = entry.status == Status.CONFIRMED ? progressAt : now;
        entry.retries = 0;
        entry.triedAt = now;
        move(entry, Status.CONFIRMED, now);
      }
      case UNKNOWN, WAITING -> {
        entry.triedAt = now;
        move(
            entry,
            entry.status == Status.STUCK && seen == Goal.Seen.WAITING
                ? Status.STUCK
                : Status.WANTED,
            now);
      }
      case NOT_DONE -> retry(entry, now);
    }
    long least = seen == Goal.Seen.DONE ? DONE_LOOK_MILLIS : FIRST_LOOK_MILLIS;
    long most = seen == Goal.Seen.NOT_DONE ? UNDONE_LOOK_MILLIS : LAST_LOOK_MILLIS;
    schedule(entry, now + Math.max(least, Math.min(most, now - entry.stirredAt)));
  }

  private void retry(Entry<G> entry, long now) {
    if (entry.status == Status.CONFIRMED) {
      entry.triedAt = now;
      move(entry, Status.WANTED, now);
    }
    long waited = now - entry.triedAt;
    boolean working = now - progressAt < PROGRESS_MILLIS && waited < LAST_RETRY_MILLIS;
    if (!working
        && waited
            >= Math.min(LAST_RETRY_MILLIS, FIRST_RETRY_MILLIS << Math.min(entry.retries, 10))) {
      move(entry, entry.retries > 0 ? Status.STUCK : Status.WANTED, now);
      entry.triedAt = now;
      entry.stirredAt = now;
      retries++;
      entry.goal.mend(++entry.retries, now);
    }
  }

  private void move(Entry<G> entry, Status status, long now) {
    if (entry.status != status) {
      entry.status = status;
      entry.since = now;
      confirmed.remove(entry.prefix);
      stuck.remove(entry.prefix);
      if (status != Status.WANTED) {
        (status == Status.STUCK ? stuck : confirmed).add(entry.prefix);
      }
      changes.add(entry.prefix);
    }
  }

  public @Nullable Entry<G> get(Prefix prefix) {
    return entries.isEmpty() ? null : entries.get(prefix);
  }

  /** The prefixes whose status a look has changed, since the last call. */
  public List<Prefix> takeChanges() {
    return changes.take();
  }

  public Stream<G> goals() {
    return entries.values().stream().map(Entry::goal);
  }

  /** How often it has tried again, for all goals so far. */
  public long retries() {
    return retries;
  }

  public int size() {
    return entries.size();
  }

  public NavigableSet<Prefix> confirmed() {
    return Collections.unmodifiableNavigableSet(confirmed);
  }

  public NavigableSet<Prefix> stuck() {
    return Collections.unmodifiableNavigableSet(stuck);
  }
}
