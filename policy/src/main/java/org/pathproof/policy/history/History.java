package org.pathproof.policy.history;

import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.pathproof.checks.learning.Keys;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.policy.report.Reports;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathReport;

/**
 * Follows the checked and the alerted prefixes, and takes a snapshot when one of them changes.
 *
 * <p>A snapshot that the journal has no room for is taken again later, so a slow disk loses states
 * in between, but never the latest.
 */
public final class History {
  /** How long a prefix is followed after its last check or alert, to show how things ended. */
  private static final long LINGER_MILLIS = Duration.ofHours(1).toMillis();

  private static final int MOST_LINGERING = 250_000;
  private static final int SNAPSHOTS_PER_TURN = 64;
  private static final long RETRY_MILLIS = 100;
  private static final long NOT_RECORDED = 0;

  // A snapshot costs more than a verdict, so when this many wait, they wait for the changes to
  // pause.
  private static final int BURST = 2_000;
  private static final long CALM_MILLIS = 200;
  private static final long LONGEST_BURST_MILLIS = 10_000;

  private final Reports reports;
  private final Predicate<Snapshot> journal;

  /** The digest of each followed prefix's last snapshot. */
  private final Map<Prefix, Long> followed = new HashMap<>();

  /** When each last changed, oldest change first. */
  private final Map<Prefix, Long> dirty = new LinkedHashMap<>();

  private final Map<Prefix, Long> lingeringSince = new LinkedHashMap<>();
  private long retryAt;
  private long burstBeganAt;
  private long grewAt;

  /** {@code journal} takes a snapshot, or returns false if it has no room now. */
  public History(Reports reports, Predicate<Snapshot> journal) {
    this.reports = reports;
    this.journal = journal;
  }

  /** Starts to follow a prefix, as it stands before a change that is about to raise an alert. */
  public void follow(Prefix prefix, long now) {
    if (!followed.containsKey(prefix)) {
      List<Reports.Explanation> before = reports.explain(prefix);
      boolean taken = journal.test(new Snapshot(now, prefix, Snapshot.Occasion.BEFORE, before));
      followed.put(prefix, taken ? digest(before) : NOT_RECORDED);
    }
    mark(prefix, now);
  }

  /** For a prefix whose verdicts or alerts have changed. */
  public void changed(Prefix prefix, long now) {
    mark(prefix, now);
  }

  /** For any prefix. */
  public void routesChanged(Prefix prefix, long now) {
    if (!followed.isEmpty() && followed.containsKey(prefix)) {
      mark(prefix, now);
    }
  }

  public void manyChanged(long now) {
    followed.keySet().forEach(prefix -> mark(prefix, now));
  }

  /**
   * Takes a snapshot of every followed prefix, changed or not, as the journal may lack the last.
   */
  public void recordAgain(long now) {
    followed.replaceAll((prefix, digest) -> NOT_RECORDED);
    manyChanged(now);
  }

  private void mark(Prefix prefix, long now) {
    burstBeganAt = dirty.size() <= BURST ? now : burstBeganAt;
    grewAt = now;
    dirty.put(prefix, now);
  }

  /** Takes a few snapshots. Returns when to call again. */
  public long advance(long now) {
    long calmAt = Math.min(grewAt + CALM_MILLIS, burstBeganAt + LONGEST_BURST_MILLIS);
    if (dirty.size() > BURST && now < calmAt) {
      return calmAt;
    }
    for (int i = 0; i < SNAPSHOTS_PER_TURN && now >= retryAt; i++) {
      if (!dirty.isEmpty()) {
        Map.Entry<Prefix, Long> change = dirty.entrySet().iterator().next();
        retryAt = record(change.getKey(), change.getValue()) ? 0 : now + RETRY_MILLIS;
      } else if (lingerEnds() <= now) {
        retryAt = leave(lingeringSince.keySet().iterator().next(), now) ? 0 : now + RETRY_MILLIS;
      } else {
        break;
      }
    }
    return Math.max(retryAt, dirty.isEmpty() ? lingerEnds() : now);
  }

  private long lingerEnds() {
    if (lingeringSince.isEmpty()) {
      return Long.MAX_VALUE;
    }
    return lingeringSince.values().iterator().next()
        + (lingeringSince.size() > MOST_LINGERING ? 0 : LINGER_MILLIS);
  }

  private boolean record(Prefix prefix, long at) {
    boolean stillMatters = reports.isCheckedOrAlerted(prefix);
    Long recorded = followed.get(prefix);
    if (stillMatters || recorded != null) {
      List<Reports.Explanation> current = reports.explain(prefix);
      long digest = digest(current);
      if ((recorded == null || recorded != digest)
          && !journal.test(new Snapshot(at, prefix, Snapshot.Occasion.CHANGE, current))) {
        return false;
      }
      followed.put(prefix, digest);
      if (stillMatters) {
        lingeringSince.remove(prefix);
      } else {
        lingeringSince.putIfAbsent(prefix, at);
      }
    }
    dirty.remove(prefix);
    return true;
  }

  private boolean leave(Prefix prefix, long now) {
    if (!journal.test(new Snapshot(now, prefix, Snapshot.Occasion.LAST, reports.explain(prefix)))) {
      return false;
    }
    followed.remove(prefix);
    lingeringSince.remove(prefix);
    return true;
  }

  /** Leaves out the probes, so that a recheck with the same result is no change. */
  private static long digest(List<Reports.Explanation> paths) {
    long digest = 1;
    for (Reports.Explanation explained : paths) {
      PathReport path = explained.path();
      Route route = path.route();
      State state = path.verdict().state();
      for (Object part :
          Arrays.asList(
              route.neighbor().peer(),
              route.pathId(),
              route.attributes(),
              state,
              state == State.VALID ? null : path.verdict().reason(),
              path.findings(),
              explained.told(),
              explained.steered(),
              path.inUse())) {
        digest = Keys.mix(digest, Objects.hashCode(part));
      }
    }
    return digest;
  }
}
