package org.pathproof.journal;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Alert;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.checks.alert.Incident;
import org.pathproof.config.Values;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Prefix;
import org.pathproof.policy.history.Snapshot;

/** Turns the changes of one run into rows. */
final class Recorder {
  /** An alert that is back within this time was only regraded. */
  private static final long REGRADE_MILLIS = 1_000;

  private static final String SAME_ALERT =
      """
      FROM alerts INDEXED BY alerts_by_prefix WHERE prefix = ? AND incident = ? AND router = ?
        AND peer = ? AND peer_kind = ? AND distinguisher = ? AND path_id = ? AND as_path = ?
        AND kind = ? ORDER BY id DESC LIMIT 1\
      """;

  private record AlertRow(long id, @Nullable Long clearedAt) {}

  private final Database database;
  private final PathCodec codec;
  private final long run;

  Recorder(Database database, PathCodec codec, long run) {
    this.database = database;
    this.codec = codec;
    this.run = run;
  }

  void write(List<Change> batch, long now, boolean last) throws SQLException {
    database.transaction(
        () -> {
          for (Change change : batch) {
            write(change);
          }
          database.update("UPDATE runs SET seen_at = ?, stopped = ? WHERE id = ?", now, last, run);
        });
  }

  private void write(Change change) throws SQLException {
    if (change instanceof Change.Paths paths) {
      Snapshot snapshot = paths.snapshot();
      database.update(
          "INSERT INTO snapshots (prefix, router, at, run, occasion, paths) VALUES (?, ?, ?, ?, ?,"
              + " ?)",
          snapshot.prefix(),
          paths.router().name(),
          snapshot.at(),
          run,
          Values.label(snapshot.occasion()),
          codec.encode(paths.router(), snapshot.paths()));
    } else if (change instanceof Change.AlertChange alert) {
      alert(alert);
    } else if (change instanceof Change.IncidentChange incident) {
      incident(incident.state());
    } else if (change instanceof Change.NoticeChange notice) {
      notice(notice.notice(), notice.waiting());
    } else if (change instanceof Change.Unacknowledged again) {
      database.update("UPDATE incidents SET acknowledged_at = NULL WHERE id = ?", again.incident());
    } else if (change instanceof Change.Loss loss) {
      database.update(
          "INSERT OR REPLACE INTO losses VALUES (?, ?, ?)",
          loss.from(),
          loss.until(),
          loss.reason());
    }
  }

  private void alert(Change.AlertChange change) throws SQLException {
    Alert alert = change.alert();
    Anomaly anomaly = alert.anomaly();
    List<@Nullable Object> values = new ArrayList<>();
    Collections.addAll(
        values,
        alert.prefix(),
        change.incident(),
        change.router(),
        alert.peer().address().toString(),
        Json.peerKind(alert.peer()),
        alert.peer().distinguisherText(),
        Integer.toUnsignedLong(alert.pathId()),
        alert.asPath().toString(),
        anomaly.kind().toString());
    AlertRow earlier =
        database.first(
            row -> new AlertRow(row.getLong("id"), Database.optionalLong(row, "cleared_at")),
            "SELECT id, cleared_at " + SAME_ALERT,
            values.toArray());
    String grade = anomaly.grade().toString();
    if (!change.raised()) {
      if (earlier != null) {
        // No row matches if its successor was raised first, and has taken the row over.
        database.update(
            "UPDATE alerts SET cleared_at = ? WHERE id = ? AND grade = ? AND detail = ? AND"
                + " enforced = ? AND cleared_at IS NULL",
            change.at(),
            earlier.id(),
            grade,
            anomaly.detail(),
            alert.enforced());
      }
    } else if (earlier != null
        && (earlier.clearedAt() == null || change.at() - earlier.clearedAt() < REGRADE_MILLIS)) {
      database.update(
          "UPDATE alerts SET grade = ?, detail = ?, enforced = ?, covering = ?, run = ?, cleared_at"
              + " = NULL WHERE id = ?",
          grade,
          anomaly.detail(),
          alert.enforced(),
          anomaly.covering(),
          run,
          earlier.id());
    } else {
      Collections.addAll(
          values,
          grade,
          anomaly.detail(),
          alert.enforced(),
          alert.peerAs(),
          anomaly.covering(),
          change.at(),
          run);
      database.update(
          """
          INSERT INTO alerts (prefix, incident, router, peer, peer_kind, distinguisher, path_id,
            as_path, kind, grade, detail, enforced, peer_as, covering, raised_at, run)
          VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)\
          """,
          values.toArray());
    }
  }

  private void incident(IncidentState state) throws SQLException {
    Incident incident = state.incident();
    database.update(
        """
        INSERT INTO incidents (id, kind, suspect, opened_at, grade, title, detail, changed_at,
          closed_at, prefixes, examples, routers, active_alerts, announced, run)
        VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11, ?12, ?13, ?14, ?15)
        ON CONFLICT (id) DO UPDATE SET grade = ?5, title = ?6, detail = ?7, changed_at = ?8,
          closed_at = ?9, prefixes = ?10, examples = ?11, routers = ?12, active_alerts = ?13,
          announced = ?14, run = ?15\
        """,
        incident.id(),
        incident.kind().toString(),
        incident.suspect(),
        incident.openedAt(),
        incident.grade().toString(),
        incident.title(),
        incident.detail(),
        incident.changedAt(),
        incident.closedAt(),
        incident.prefixes(),
        incident.examples().stream().map(Prefix::toString).collect(Collectors.joining(" ")),
        String.join(" ", state.routers()),
        incident.activeAlerts(),
        state.announced(),
        run);
  }

  private void notice(Notice notice, boolean waiting) throws SQLException {
    if (waiting) {
      database.update(
          "INSERT OR IGNORE INTO undelivered VALUES (?, ?, ?)",
          notice.sink(),
          notice.id(),
          Json.write(notice.event()));
    } else {
      database.update(
          "DELETE FROM undelivered WHERE sink = ? AND id = ?", notice.sink(), notice.id());
    }
  }

  /** Returns the ids that are unknown. If there are any, nothing is changed. */
  List<Long> acknowledge(List<Long> incidents, @Nullable String note, long now)
      throws SQLException {
    List<Long> unknown = new ArrayList<>();
    for (long id : incidents) {
      if (database.number("SELECT count(*) FROM incidents WHERE id = ?", id) == 0) {
        unknown.add(id);
      }
    }
    if (unknown.isEmpty()) {
      database.transaction(
          () -> {
            for (long id : incidents) {
              database.update(
                  "UPDATE incidents SET acknowledged_at = coalesce(acknowledged_at, ?), note ="
                      + " coalesce(?, note) WHERE id = ?",
                  now,
                  note,
                  id);
            }
          });
    }
    return unknown;
  }
}
