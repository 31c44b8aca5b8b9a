package org.pathproof.journal;

import com.fasterxml.jackson.databind.DeserializationFeature;
import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.pathproof.checks.alert.Grade;
import org.pathproof.checks.alert.Incident;
import org.pathproof.checks.alert.IncidentKind;
import org.pathproof.config.Values;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Prefix;
import org.sqlite.SQLiteErrorCode;

/** What earlier runs left unfinished. */
public record Resumption(long nextId, List<Open> incidents, List<Notice> undelivered) {
  /** An incident that was open, with all its prefixes. */
  public record Open(IncidentState state, List<Prefix> prefixes, boolean acknowledged) {}

  static Resumption nothing(long nextId) {
    return new Resumption(nextId, List.of(), List.of());
  }

  static Resumption read(Database database) throws SQLException {
    // A later version may have had more kinds, of incidents and of events.
    List<String> kinds = Stream.of(IncidentKind.values()).map(Values::label).toList();
    return new Resumption(
        1 + database.number("SELECT seq FROM sqlite_sequence WHERE name = 'incidents'"),
        database.list(
            row -> open(database, row),
            "SELECT * FROM incidents WHERE closed_at IS NULL AND kind IN ("
                + Database.marks(kinds)
                + ") ORDER BY id",
            kinds.toArray()),
        database.list(Resumption::notice, "SELECT * FROM undelivered ORDER BY rowid").stream()
            .filter(notice -> notice.event().event() != null)
            .toList());
  }

  private static Open open(Database database, ResultSet row) throws SQLException {
    Incident incident =
        new Incident(
            row.getLong("id"),
            Values.choice(IncidentKind.class).apply(row.getString("kind")),
            row.getLong("suspect"),
            Values.choice(Grade.class).apply(row.getString("grade")),
            row.getLong("opened_at"),
            row.getLong("changed_at"),
            null,
            row.getInt("prefixes"),
            Stream.of(row.getString("examples").split(" ")).map(Prefix::parse).toList(),
            0,
            row.getString("detail"));
    return new Open(
        new IncidentState(
            incident, List.of(row.getString("routers").split(" ")), row.getBoolean("announced")),
        database.list(
            alert -> PrefixKey.read(alert.getBytes(1)),
            "SELECT prefix FROM alerts WHERE incident = ?",
            incident.id()),
        Database.optionalLong(row, "acknowledged_at") != null);
  }

  private static Notice notice(ResultSet row) throws SQLException {
    try {
      return new Notice(
          row.getString("sink"),
          Json.MAPPER
              .readerFor(IncidentEvent.class)
              .with(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
              .with(DeserializationFeature.READ_UNKNOWN_ENUM_VALUES_AS_NULL)
              .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
              .readValue(row.getString("event")));
    } catch (IOException e) {
      throw new SQLException(
          "a notification is damaged", null, SQLiteErrorCode.SQLITE_CORRUPT.code, e);
    }
  }
}
