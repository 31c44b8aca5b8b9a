package org.pathproof.journal;

import java.io.IOException;
import java.sql.SQLException;

/** The tables. Times are milliseconds since the epoch, and prefixes are {@link PrefixKey}s. */
final class Schema {
  static final int VERSION = 1;

  /** "PPJL". */
  static final int APPLICATION_ID = 0x50504a4c;

  private static final String TABLES =
      """
      CREATE TABLE runs (
        id INTEGER PRIMARY KEY AUTOINCREMENT, started_at INTEGER NOT NULL, seen_at INTEGER NOT NULL,
        stopped INTEGER NOT NULL DEFAULT 0);
      CREATE TABLE losses (
        started_at INTEGER PRIMARY KEY, ended_at INTEGER NOT NULL, reason TEXT NOT NULL);
      CREATE TABLE pruning (cutoff INTEGER NOT NULL);
      INSERT INTO pruning VALUES (0);
      CREATE TABLE snapshots (
        id INTEGER PRIMARY KEY, prefix BLOB NOT NULL, router TEXT NOT NULL, at INTEGER NOT NULL,
        run INTEGER NOT NULL, occasion TEXT NOT NULL, paths BLOB NOT NULL);
      CREATE INDEX snapshots_by_prefix ON snapshots (prefix, router, at);
      CREATE TABLE incidents (
        id INTEGER PRIMARY KEY AUTOINCREMENT, kind TEXT NOT NULL, suspect INTEGER NOT NULL,
        grade TEXT NOT NULL, title TEXT NOT NULL, detail TEXT NOT NULL, opened_at INTEGER NOT NULL,
        changed_at INTEGER NOT NULL, closed_at INTEGER, prefixes INTEGER NOT NULL,
        examples TEXT NOT NULL, routers TEXT NOT NULL, active_alerts INTEGER NOT NULL,
        announced INTEGER NOT NULL, run INTEGER NOT NULL, acknowledged_at INTEGER, note TEXT);
      CREATE INDEX incidents_by_end ON incidents (closed_at);
      CREATE TABLE alerts (
        id INTEGER PRIMARY KEY, incident INTEGER NOT NULL, prefix BLOB NOT NULL,
        router TEXT NOT NULL, peer TEXT NOT NULL, peer_kind TEXT NOT NULL,
        distinguisher TEXT NOT NULL, path_id INTEGER NOT NULL, as_path TEXT NOT NULL,
        kind TEXT NOT NULL, grade TEXT NOT NULL, detail TEXT NOT NULL, enforced INTEGER NOT NULL,
        peer_as INTEGER NOT NULL, covering BLOB, raised_at INTEGER NOT NULL, cleared_at INTEGER,
        run INTEGER NOT NULL);
      CREATE INDEX alerts_by_prefix ON alerts (prefix, incident);
      CREATE INDEX alerts_by_incident ON alerts (incident);
      CREATE TABLE undelivered (
        sink TEXT NOT NULL, id TEXT NOT NULL, event TEXT NOT NULL, UNIQUE (sink, id));
      """;

  private Schema() {}

  /** Makes the tables if the file is new. A file that is not ours is not written to. */
  static void prepare(Database database) throws IOException, SQLException {
    if (database.number("PRAGMA application_id") == 0
        && database.number("SELECT count(*) FROM sqlite_schema") == 0) {
      database.script("PRAGMA auto_vacuum = INCREMENTAL");
      database.transaction(
          () ->
              database.script(
                  TABLES
                      + "PRAGMA application_id = "
                      + APPLICATION_ID
                      + "; PRAGMA user_version = "
                      + VERSION));
    }
    check(database);
  }

  static void check(Database database) throws IOException, SQLException {
    if (database.number("PRAGMA application_id") != APPLICATION_ID) {
      throw new IOException("it is not a pathproof journal");
    }
    long version = database.number("PRAGMA user_version");
    if (version != VERSION) {
      throw new IOException(
          "it has schema version " + version + ", and this pathproof knows only " + VERSION);
    }
  }
}
