package org.pathproof.journal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.journal.json.Json;

/** When the journal was being kept, and when not. */
final class Coverage {
  /** A time without a record, between two moments that have one. */
  record Gap(long from, long until, String reason) {
    boolean contains(long time) {
      return from < time && time < until;
    }

    ObjectNode json() {
      return Json.object()
          .put("from", Json.time(from))
          .put("until", until == Long.MAX_VALUE ? null : Json.time(until))
          .put("reason", reason);
    }

    String describe() {
      return "Nothing was recorded "
          + (until == Long.MAX_VALUE
              ? "after " + Json.time(from)
              : "from " + Json.time(from) + " to " + Json.time(until))
          + ": "
          + reason
          + ".";
    }
  }

  private record Run(long id, long startedAt, long seenAt, boolean stopped) {}

  private final List<Gap> gaps = new ArrayList<>();
  private final Map<Long, Long> endOfRun = new HashMap<>();
  private final long prunedBefore;
  private final long begins;

  Coverage(Database database, long liveUntil) throws SQLException {
    List<Run> runs =
        database.list(
            row ->
                new Run(
                    row.getLong("id"),
                    row.getLong("started_at"),
                    row.getLong("seen_at"),
                    row.getBoolean("stopped")),
            "SELECT * FROM runs ORDER BY id");
    for (int i = 0; i < runs.size(); i++) {
      Run run = runs.get(i);
      boolean latest = i == runs.size() - 1;
      boolean live = latest && !run.stopped() && liveUntil > 0;
      long end = live ? Math.max(run.seenAt(), liveUntil) : run.seenAt();
      endOfRun.put(run.id(), end);
      if (!live) {
        String lost =
            latest
                ? "that is the agent's last sign of life in this file"
                : "the agent had ended abruptly, or could not write";
        gaps.add(
            new Gap(
                end,
                latest ? Long.MAX_VALUE : runs.get(i + 1).startedAt(),
                run.stopped() ? "the agent was stopped" : lost));
      }
    }
    gaps.addAll(
        database.list(
            row ->
                new Gap(
                    row.getLong("started_at") - 1,
                    row.getLong("ended_at"),
                    row.getString("reason")),
            "SELECT * FROM losses"));
    gaps.sort(Comparator.comparingLong(Gap::from));
    prunedBefore = database.number("SELECT cutoff FROM pruning");
    begins = runs.isEmpty() ? Long.MAX_VALUE : runs.get(0).startedAt();
  }

  List<Gap> gapsWithin(long since, long until) {
    return gaps.stream().filter(gap -> gap.from() < until && gap.until() > since).toList();
  }

  /** Until when any change after a snapshot would have been recorded. */
  long watchedUntil(long run, long at) {
    long end = endOfRun.getOrDefault(run, at);
    return Math.max(at, gapsWithin(at, end).stream().mapToLong(Gap::from).findFirst().orElse(end));
  }

  /** Why the journal has nothing of that time, whatever the prefix; null if it may have. */
  @Nullable String whyBlind(long time) {
    if (time < prunedBefore) {
      return "What is older than " + Json.time(prunedBefore) + " is no longer kept in full.";
    }
    if (time < begins) {
      return "The agent was not yet recording then.";
    }
    return gaps.stream()
        .filter(gap -> gap.contains(time))
        .map(Gap::describe)
        .findFirst()
        .orElse(null);
  }
}
