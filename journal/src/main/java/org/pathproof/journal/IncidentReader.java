package org.pathproof.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Grade;
import org.pathproof.journal.json.Json;
import org.pathproof.model.Prefix;

/** Renders stored incidents and alerts. */
final class IncidentReader {
  private final Database database;

  IncidentReader(Database database) {
    this.database = database;
  }

  private static final class Conditions {
    final StringJoiner sql = new StringJoiner(") AND (", "(", ")");
    final List<Object> values = new ArrayList<>();

    void add(String condition, List<?> parameters) {
      sql.add(condition);
      values.addAll(parameters);
    }
  }

  ObjectNode list(IncidentFilter filter, int limit) throws SQLException {
    Conditions where = conditions(filter);
    where.values.add(limit + 1);
    List<ObjectNode> found =
        database.list(
            IncidentReader::incident,
            "SELECT * FROM incidents WHERE "
                + where.sql
                + " ORDER BY closed_at IS NOT NULL, acknowledged_at IS NOT NULL, id DESC LIMIT ?",
            where.values.toArray());
    ObjectNode json = Json.object().put("more", found.size() > limit);
    found.stream().limit(limit).forEach(json.putArray("incidents")::add);
    return json;
  }

  private static Conditions conditions(IncidentFilter filter) {
    Conditions where = new Conditions();
    where.add(
        switch (filter.scope()) {
          case OPEN -> "closed_at IS NULL";
          case CURRENT -> "closed_at IS NULL OR acknowledged_at IS NULL";
          case ALL -> "TRUE";
        },
        List.of());
    where.add(
        "opened_at <= ? AND (closed_at IS NULL OR closed_at >= ?)",
        List.of(filter.until(), filter.since()));
    List<String> grades =
        Stream.of(Grade.values())
            .filter(grade -> grade.isAtLeast(filter.leastGrade()))
            .map(Grade::toString)
            .toList();
    where.add("grade IN (" + Database.marks(grades) + ")", grades);
    if (filter.kind() != null) {
      where.add(
          "kind = ? OR id IN (SELECT incident FROM alerts WHERE kind = ?)",
          List.of(filter.kind(), filter.kind()));
    }
    if (filter.suspect() != null) {
      where.add("suspect = ?", List.of(filter.suspect()));
    }
    if (filter.router() != null) {
      where.add("instr(' ' || routers || ' ', ?) > 0", List.of(" " + filter.router() + " "));
    }
    Prefix prefix = filter.prefix();
    if (prefix != null) {
      List<Prefix> covering = PrefixKey.covering(prefix);
      where.add(
          "id IN (SELECT incident FROM alerts WHERE prefix BETWEEN ? AND ? OR prefix IN ("
              + Database.marks(covering)
              + "))",
          Stream.concat(Stream.of(prefix, prefix.lastWithin()), covering.stream()).toList());
    }
    return where;
  }

  @Nullable ObjectNode alerts(long id, long after, int limit) throws SQLException {
    ObjectNode incident =
        database.first(IncidentReader::incident, "SELECT * FROM incidents WHERE id = ?", id);
    if (incident == null) {
      return null;
    }
    long standingRun =
        incident.hasNonNull("closedAt") ? -1 : database.number("SELECT max(id) FROM runs");
    List<ObjectNode> found =
        database.list(
            row -> alert(row, standingRun),
            "SELECT * FROM alerts WHERE incident = ? AND id > ? ORDER BY id LIMIT ?",
            id,
            after,
            limit + 1);
    ObjectNode json = Json.object();
    json.set("incident", incident);
    found.stream().limit(limit).forEach(json.putArray("alerts")::add);
    return json.put("more", found.size() > limit);
  }

  private static ObjectNode incident(ResultSet row) throws SQLException {
    Long closedAt = Database.optionalLong(row, "closed_at");
    IncidentSummary summary =
        new IncidentSummary(
            row.getLong("id"),
            row.getString("kind"),
            row.getLong("suspect"),
            row.getString("grade"),
            closedAt == null ? "open" : "closed",
            row.getString("title"),
            row.getString("detail"),
            Json.time(row.getLong("opened_at")),
            Json.time(row.getLong("changed_at")),
            Json.time(closedAt),
            row.getInt("prefixes"),
            row.getInt("active_alerts"),
            List.of(row.getString("examples").split(" ")),
            List.of(row.getString("routers").split(" ")));
    return Json.MAPPER
        .<ObjectNode>valueToTree(summary)
        .put("acknowledgedAt", Json.time(Database.optionalLong(row, "acknowledged_at")))
        .put("note", row.getString("note"));
  }

  private static ObjectNode alert(ResultSet row, long standingRun) throws SQLException {
    Long clearedAt = Database.optionalLong(row, "cleared_at");
    byte[] covering = row.getBytes("covering");
    String uncleared = row.getLong("run") == standingRun ? "standing" : "unconfirmed";
    return Json.object()
        .put("id", row.getLong("id"))
        .put("kind", row.getString("kind"))
        .put("grade", row.getString("grade"))
        .put("state", clearedAt != null ? "cleared" : uncleared)
        .put("router", row.getString("router"))
        .put("prefix", PrefixKey.read(row.getBytes("prefix")).toString())
        .put("covering", covering == null ? null : PrefixKey.read(covering).toString())
        .put("peer", row.getString("peer"))
        .put("peerAs", row.getLong("peer_as"))
        .put("peerKind", row.getString("peer_kind"))
        .put("distinguisher", row.getString("distinguisher"))
        .put("pathId", row.getLong("path_id"))
        .put("asPath", row.getString("as_path"))
        .put("detail", row.getString("detail"))
        .put("enforced", row.getBoolean("enforced"))
        .put("raisedAt", Json.time(row.getLong("raised_at")))
        .put("clearedAt", Json.time(clearedAt));
  }
}
