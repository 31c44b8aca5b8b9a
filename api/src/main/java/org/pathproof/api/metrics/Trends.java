package org.pathproof.api.metrics;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import org.pathproof.api.status.Status;
import org.pathproof.model.State;

/** The counts of the last day, in memory: finely for an hour, and coarsely before that. */
public final class Trends {
  static final long STEP_MILLIS = 5_000;
  private static final int POINTS = 720;

  private final Series hour = new Series(STEP_MILLIS);
  private final Series day = new Series(Duration.ofDays(1).toMillis() / POINTS);

  public record Chart(long stepSeconds, List<Point> points) {}

  public record Point(Instant at, long routes, long steered, int pending, int valid, int invalid) {
    static Point of(long now, Status status) {
      Map<State, Integer> verdicts = status.verdicts();
      return new Point(
          Instant.ofEpochMilli(now),
          status.routes(),
          status.steered(),
          verdicts.getOrDefault(State.PENDING, 0),
          verdicts.getOrDefault(State.VALID, 0),
          verdicts.getOrDefault(State.INVALID, 0));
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
      if (last != null
          && last.at.toEpochMilli() / stepMillis == point.at.toEpochMilli() / stepMillis) {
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

  void add(Point point) {
    hour.add(point);
    day.add(point);
  }

  Chart chart(long now, Duration range) {
    boolean hourHasAll = hour.points.size() < POINTS || range.toMillis() <= POINTS * STEP_MILLIS;
    Series series = hourHasAll ? hour : day;
    Instant from = Instant.ofEpochMilli(now).minus(range);
    return new Chart(
        series.stepMillis / 1_000,
        series.points.stream().filter(point -> !point.at.isBefore(from)).toList());
  }
}
