package org.pathproof.api.metrics;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.pathproof.journal.json.Json;

/** The counts of the last day, in memory: finely for an hour, and coarsely before that. */
final class Trends {
  static final long STEP_MILLIS = 5_000;
  private static final int POINTS = 720;
  private static final List<String> COUNTS =
      List.of("/routes", "/steered", "/verdicts/pending", "/verdicts/valid", "/verdicts/invalid");

  private final Series hour = new Series(STEP_MILLIS);
  private final Series day = new Series(Duration.ofDays(1).toMillis() / POINTS);

  private record Point(long at, ObjectNode counts) {
    long invalid() {
      return counts.path("invalid").asLong();
    }
  }

  private static final class Series {
    final long stepMillis;
    final Deque<Point> points = new ArrayDeque<>();

    Series(long stepMillis) {
      this.stepMillis = stepMillis;
    }

    /**
     * A step keeps its reading with the most invalid paths, so that a short outage stays visible.
     */
    void add(Point point) {
      Point last = points.peekLast();
      if (last != null && last.at / stepMillis == point.at / stepMillis) {
        if (point.invalid() < last.invalid()) {
          return;
        }
        points.removeLast();
      }
      points.add(point);
      if (points.size() > POINTS) {
        points.removeFirst();
      }
    }
  }

  void add(long now, JsonNode status) {
    ObjectNode counts = Json.object().put("at", Json.time(now));
    COUNTS.forEach(
        count -> counts.set(count.substring(count.lastIndexOf('/') + 1), status.at(count)));
    Point point = new Point(now, counts);
    hour.add(point);
    day.add(point);
  }

  JsonNode json(long now, Duration range) {
    boolean hourHasAll = hour.points.size() < POINTS || range.toMillis() <= POINTS * STEP_MILLIS;
    Series series = hourHasAll ? hour : day;
    ObjectNode json = Json.object().put("stepSeconds", series.stepMillis / 1_000);
    json.putArray("points")
        .addAll(
            series.points.stream()
                .filter(point -> point.at >= now - range.toMillis())
                .map(Point::counts)
                .toList());
    return json;
  }
}
