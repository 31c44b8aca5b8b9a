package org.pathproof.journal;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.journal.json.Json;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** The record of one prefix. */
final class HistoryReader {
  /** A timeline stops short once it has this many. */
  private static final int MOST_PATHS = 20_000;

  private static final String ROWS =
      "SELECT id, router, at, run, occasion FROM snapshots WHERE prefix = ? ";

  private record Row(long id, String router, long at, long run, String occasion) {
    static Row read(ResultSet row) throws SQLException {
      return new Row(
          row.getLong("id"),
          row.getString("router"),
          row.getLong("at"),
          row.getLong("run"),
          row.getString("occasion"));
    }
  }

  private final Database database;
  private final Prefix prefix;
  private final List<String> routers;
  private final Coverage coverage;

  HistoryReader(Database database, long liveUntil, Prefix prefix, @Nullable String router)
      throws SQLException {
    this.database = database;
    this.prefix = prefix;
    routers = routers(database, prefix, router);
    coverage = new Coverage(database, liveUntil);
  }

  private static List<String> routers(Database database, Prefix prefix, @Nullable String only)
      throws SQLException {
    return database.list(
        row -> row.getString(1),
        "SELECT DISTINCT router FROM snapshots WHERE prefix = ? AND router = coalesce(?, router)"
            + " ORDER BY router",
        prefix,
        only);
  }

  static @Nullable Prefix longestMatch(
      Database database, IpAddress address, @Nullable String router) throws SQLException {
    for (Prefix prefix : PrefixKey.covering(Prefix.of(address, address.family().bits()))) {
      if (!routers(database, prefix, router).isEmpty()) {
        return prefix;
      }
    }
    return null;
  }

  @Nullable ObjectNode timeline(long since, long until, int limit) throws SQLException {
    if (routers.isEmpty()) {
      return null;
    }
    List<Row> newestFirst =
        database.list(
            Row::read,
            ROWS
                + "AND router = coalesce(?, router) AND at BETWEEN ? AND ? ORDER BY at DESC, id"
                + " DESC LIMIT ?",
            prefix,
            routers.size() == 1 ? routers.get(0) : null,
            since,
            until,
            limit + 1);
    Deque<ObjectNode> shown = new ArrayDeque<>();
    long from = since;
    int paths = 0;
    for (Row row : newestFirst) {
      if (shown.size() < limit && paths < MOST_PATHS) {
        shown.addFirst(snapshot(row));
        paths += shown.getFirst().path("paths").size();
        from = row.at();
      }
    }
    boolean more = shown.size() < newestFirst.size();
    ObjectNode json = Json.object().put("prefix", prefix.toString()).put("more", more);
    json.putArray("snapshots").addAll(shown);
    ArrayNode gaps = json.putArray("gaps");
    coverage
        .gapsWithin(more || since == 0 ? from : since, until)
        .forEach(gap -> gaps.add(gap.json()));
    return json;
  }

  @Nullable ObjectNode at(long time) throws SQLException {
    if (routers.isEmpty()) {
      return null;
    }
    ObjectNode json = Json.object().put("prefix", prefix.toString()).put("at", Json.time(time));
    ArrayNode snapshots = json.putArray("snapshots");
    for (String router : routers) {
      snapshots.add(at(time, router));
    }
    return json;
  }

  private ObjectNode at(long time, String router) throws SQLException {
    Row earlier =
        database.first(
            Row::read,
            ROWS + "AND router = ? AND at <= ? ORDER BY at DESC, id DESC LIMIT 1",
            prefix,
            router,
            time);
    Row later =
        database.first(
            Row::read,
            ROWS + "AND router = ? AND at > ? ORDER BY at, id LIMIT 1",
            prefix,
            router,
            time);
    boolean ended = earlier != null && earlier.occasion().equals("last");
    long heldUntil =
        earlier == null
            ? 0
            : ended ? earlier.at() : coverage.watchedUntil(earlier.run(), earlier.at());
    if (earlier != null && time <= heldUntil) {
      return snapshot(earlier).put("basis", "recorded").putNull("note");
    }
    String blind = coverage.whyBlind(time);
    String because = blind == null ? "" : blind + " ";
    if (later != null
        && later.occasion().equals("before")
        && (earlier == null || later.at() - time < time - heldUntil)) {
      return snapshot(later)
          .put("basis", "later")
          .put(
              "note",
              because
                  + "This is how the prefix stood just before its record began, at "
                  + Json.time(later.at())
                  + "; it may have differed at the time asked for.");
    }
    if (earlier == null) {
      ObjectNode nothing = Json.object().put("router", router).putNull("at").putNull("occasion");
      nothing.putArray("paths");
      return nothing
          .put("basis", "none")
          .put(
              "note",
              because
                  + "The record of this prefix begins later, at "
                  + Json.time(requireNonNull(later).at())
                  + ".");
    }
    String note =
        ended
            ? "This is how the prefix stood when its record ended, at "
                + Json.time(heldUntil)
                + "; later changes were not followed."
            : "This is how the prefix stood at "
                + Json.time(heldUntil)
                + ", before a break in the record; nothing had confirmed it since.";
    return snapshot(earlier)
        .put("basis", ended ? "ended" : blind != null ? "gap" : "unconfirmed")
        .put("note", because + note);
  }

  private ObjectNode snapshot(Row row) throws SQLException {
    byte[] paths =
        requireNonNull(
            database.first(
                stored -> stored.getBytes(1),
                "SELECT paths FROM snapshots WHERE id = ?",
                row.id()));
    return Json.object()
        .put("router", row.router())
        .put("at", Json.time(row.at()))
        .put("occasion", row.occasion())
        .set("paths", PathCodec.decode(row.router(), prefix, paths));
  }
}
