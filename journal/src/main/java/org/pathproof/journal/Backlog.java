package org.pathproof.journal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.policy.history.Snapshot;

/** The bounded queues between everyone else and the writer. Adding never waits for the disk. */
final class Backlog {
  static final int MOST_PATHS = 20_000;

  /** For what cannot be offered again: alerts, and how a prefix stood before one. */
  static final int MOST_UNREPEATABLE = 250_000;

  static final int BATCH = 1_000;

  private final LongSupplier clock;
  private final Deque<Change.Paths> snapshots = new ArrayDeque<>();
  private final Deque<Change> alerts = new ArrayDeque<>();

  /** Of an incident or notice, only the latest state matters. */
  private final Map<Object, Change> latest = new LinkedHashMap<>();

  private int paths;
  private long dropped;
  private @Nullable String failure;
  private Change.@Nullable Loss loss;
  private boolean lossGrew;

  Backlog(LongSupplier clock) {
    this.clock = clock;
  }

  /** False asks for it again later. While the disk fails that could be never, so it is dropped. */
  synchronized boolean offer(Change.Paths change) {
    boolean repeatable = change.snapshot().occasion() != Snapshot.Occasion.BEFORE;
    if (paths < (repeatable ? MOST_PATHS : MOST_UNREPEATABLE)) {
      snapshots.add(change);
      paths += weight(change);
    } else if (repeatable && failure == null) {
      return false;
    } else {
      drop(change.snapshot().at());
    }
    return true;
  }

  private static int weight(Change.Paths change) {
    return Math.max(1, change.snapshot().paths().size());
  }

  synchronized void add(Change.AlertChange change) {
    if (alerts.size() < MOST_UNREPEATABLE) {
      alerts.add(change);
    } else {
      drop(change.at());
    }
  }

  /** They are written in one transaction. */
  synchronized void put(IncidentState state, List<Notice> notices) {
    put(state.incident().id(), new Change.IncidentChange(state));
    notices.forEach(notice -> put(notice, true));
  }

  synchronized void put(Notice notice, boolean waiting) {
    put(List.of(notice.sink(), notice.id()), new Change.NoticeChange(notice, waiting));
  }

  synchronized void put(Change.Unacknowledged change) {
    put(change, change);
  }

  private void put(Object key, Change change) {
    if (latest.size() < MOST_UNREPEATABLE || latest.containsKey(key)) {
      latest.put(key, change);
    } else {
      drop(clock.getAsLong());
    }
  }

  private void drop(long at) {
    dropped++;
    lossGrew = true;
    if (loss == null) {
      loss =
          new Change.Loss(
              at,
              at,
              Objects.requireNonNullElse(
                  failure, "changes came faster than they could be written"));
    }
  }

  synchronized List<Change> take() {
    List<Change> batch = new ArrayList<>(latest.values());
    latest.clear();
    for (int i = 0; i < BATCH && !alerts.isEmpty(); i++) {
      batch.add(alerts.remove());
    }
    for (int taken = 0; taken < BATCH && !snapshots.isEmpty(); ) {
      Change.Paths change = snapshots.remove();
      batch.add(change);
      taken += weight(change);
      paths -= weight(change);
    }
    if (loss != null && lossGrew) {
      batch.add(new Change.Loss(loss.from(), clock.getAsLong(), loss.reason()));
    } else {
      loss = null;
    }
    lossGrew = false;
    return batch;
  }

  /** Whether changes were dropped, and the end of that is not yet known. */
  synchronized boolean isLosing() {
    return loss != null;
  }

  synchronized void setFailure(@Nullable String reason) {
    failure = reason;
  }

  synchronized int size() {
    return snapshots.size() + alerts.size() + latest.size();
  }

  synchronized long dropped() {
    return dropped;
  }
}
