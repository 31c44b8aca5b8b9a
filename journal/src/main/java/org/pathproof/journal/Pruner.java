package org.pathproof.journal;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.time.Duration;
import org.pathproof.config.JournalConfig;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Removes what is older than a cut-off, a few rows at a time. The cut-off follows the retention,
 * and moves further ahead while the file is nearly as large as it may be.
 */
final class Pruner {
  private static final Logger LOG = LoggerFactory.getLogger(Pruner.class);
  private static final int ROWS = 2_000;
  private static final double CROWDED = 0.8;
  private static final long LOG_BYTES = 8 << 20;
  private static final double GROWTH = 0.02;
  private static final long INTERVAL_MILLIS = Duration.ofMinutes(10).toMillis();
  private static final long LEAST_STEP_MILLIS = 1_000;
  private static final long REST_MILLIS = 10_000;

  /** A snapshot goes unless it is known to have held still at the cut-off. */
  private static final String SNAPSHOTS =
      """
      DELETE FROM snapshots AS old WHERE id > ?1 AND id <= ?2 AND at < ?3 AND (occasion = 'last'
        OR run NOT IN (SELECT id FROM runs WHERE seen_at >= ?3 OR id = ?4)
        OR EXISTS (SELECT 1 FROM snapshots WHERE prefix = old.prefix AND router = old.router
          AND at BETWEEN old.at AND ?3 AND id > old.id))\
      """;

  /** An open incident keeps its cleared alerts for as long as there is room. */
  private static final String ALERTS =
      """
      DELETE FROM alerts AS old WHERE id > ?1 AND id <= ?2 AND raised_at < ?3 AND (
        (?4 AND cleared_at < ?3) OR NOT EXISTS (SELECT 1 FROM incidents
          WHERE id = old.incident AND (closed_at IS NULL OR closed_at >= ?3)))\
      """;

  private enum Stage {
    IDLE,
    SNAPSHOTS,
    ALERTS,
    INCIDENTS
  }

  private record Chunk(long lastId, boolean hasOld) {}

  private final Database database;
  private final JournalConfig config;
  private final long run;
  private Stage stage = Stage.IDLE;
  private long cutoff;
  private long cursor;
  private boolean crowded;
  private boolean roomWanted;
  private boolean warned;
  private long dueAt;
  private long restUntil;
  private double filledAfterPruning;

  Pruner(Database database, JournalConfig config, long run) {
    this.database = database;
    this.config = config;
    this.run = run;
  }

  /** Does a little. Returns whether there may be more to do at once. */
  boolean step(long now) throws SQLException {
    if (stage == Stage.IDLE && !begin(now)) {
      return false;
    }
    Stage current = stage;
    // After a failure it begins again, since the cursor may have passed rows that are still there.
    stage = Stage.IDLE;
    Stage[] next = {current};
    database.transaction(() -> next[0] = prune(current));
    stage = next[0];
    if (stage == Stage.IDLE) {
      filledAfterPruning = filled();
    }
    return true;
  }

  /**
   * For a batch that did not fit. Returns whether pruning may help. History is given up only to
   * keep within the size that is allowed, never to a disk that something else has filled.
   */
  boolean makeRoom(long now) throws SQLException {
    double mayGrowBy = (1 - filled()) * config.maxBytes();
    // What is written passes through the log, and so needs the space twice.
    boolean diskHasRoom = config.file().toFile().getUsableSpace() > 2 * mayGrowBy + LOG_BYTES;
    roomWanted = diskHasRoom && stage == Stage.IDLE && now >= restUntil;
    return roomWanted || (diskHasRoom && stage != Stage.IDLE);
  }

  private boolean begin(long now) throws SQLException {
    double filled = filled();
    crowded =
        roomWanted
            || (filled > CROWDED && (now >= restUntil || filled > filledAfterPruning + GROWTH));
    roomWanted = false;
    if (!crowded && now < dueAt) {
      return false;
    }
    cutoff = now - config.retention().toMillis();
    if (crowded) {
      long oldest =
          Math.max(
              cutoff,
              database.number(
                  "SELECT max(cutoff, (SELECT min(started_at) FROM runs)) FROM pruning"));
      cutoff = Math.min(now, oldest + Math.max(LEAST_STEP_MILLIS, (now - oldest) / 8));
      // If even that frees too little, the rest still holds. Only time or growth can change that.
      restUntil = cutoff == now ? now + REST_MILLIS : 0;
      if (!warned) {
        LOG.warn("the journal is near journal.max-size, so it keeps less than journal.retention");
        warned = true;
      }
    }
    dueAt = now + INTERVAL_MILLIS;
    cursor = 0;
    stage = Stage.SNAPSHOTS;
    return true;
  }

  private double filled() throws SQLException {
    long pages = database.number("PRAGMA page_count") - database.number("PRAGMA freelist_count");
    return (double) pages * database.number("PRAGMA page_size") / config.maxBytes();
  }

  private Stage prune(Stage current) throws SQLException {
    database.update("UPDATE pruning SET cutoff = ?1 WHERE cutoff < ?1", cutoff);
    Stage next =
        switch (current) {
          case SNAPSHOTS -> sweep("snapshots", "at", SNAPSHOTS, run) ? current : Stage.ALERTS;
          case ALERTS -> sweep("alerts", "raised_at", ALERTS, crowded) ? current : Stage.INCIDENTS;
          case INCIDENTS, IDLE -> incidents() ? current : Stage.IDLE;
        };
    database.script("PRAGMA incremental_vacuum(" + ROWS + ")");
    return next;
  }

  /** Rows are roughly in order of time, so a chunk without an old one ends the sweep. */
  private boolean sweep(String table, String time, String delete, Object parameter)
      throws SQLException {
    Chunk chunk =
        requireNonNull(
            database.first(
                row -> new Chunk(row.getLong(1), row.getBoolean(2)),
                "SELECT max(id), min(at) < ? FROM (SELECT id, %s AS at FROM %s WHERE id > ? ORDER BY id LIMIT ?)"
                    .formatted(time, table),
                cutoff,
                cursor,
                ROWS));
    if (chunk.hasOld()) {
      database.update(delete, cursor, chunk.lastId(), cutoff, parameter);
    }
    cursor = chunk.hasOld() ? chunk.lastId() : 0;
    return chunk.hasOld();
  }

  private boolean incidents() throws SQLException {
    database.update("DELETE FROM runs WHERE seen_at < ? AND id != ?", cutoff, run);
    database.update("DELETE FROM losses WHERE ended_at < ?", cutoff);
    return ROWS
        == database.update(
            "DELETE FROM incidents WHERE id IN (SELECT id FROM incidents WHERE closed_at < ? LIMIT"
                + " ?)",
            cutoff,
            ROWS);
  }
}
