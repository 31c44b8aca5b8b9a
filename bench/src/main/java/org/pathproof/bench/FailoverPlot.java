package org.pathproof.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The share of blackholed prefixes that go through the working upstream, over time. */
final class FailoverPlot {
  private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7");
  private static final int LEFT = 60;
  private static final int RIGHT = 700;
  private static final int TOP = 40;
  private static final int BOTTOM = 300;

  private final List<FailoverRun.Result> results;
  private final StringBuilder svg = new StringBuilder();
  private final double step;

  private final double to;

  FailoverPlot(List<FailoverRun.Result> results) {
    this.results = results;

    double latest =
        Math.max(
            5, results.stream().mapToDouble(FailoverRun.Result::movedSeconds).max().orElseThrow());
    step = 5 * Math.ceil(latest / 60);
    to = step * Math.floor(latest / step + 1);
  }

  private double x(double seconds) {
    return LEFT + (RIGHT - LEFT) * seconds / to;
  }

  private static double y(double percent) {
    return BOTTOM - (BOTTOM - TOP) * percent / 100;
  }

  String svg() {
    svg.append(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 350' font-family='sans-serif'"
            + " font-size='13'>\n");
    svg.append("<rect width='720' height='350' fill='white'/>\n");
    text(LEFT, 22, "start", "black", "Dead prefixes that the customer reaches again");
    text((LEFT + RIGHT) / 2.0, 340, "middle", "black", "Seconds from the failure");
    for (int percent = 0; percent <= 100; percent += 25) {
      line(
          List.of(new FailoverRun.Sample(0, percent), new FailoverRun.Sample(to, percent)),
          "#ddd",
          1);
      text(LEFT - 8, y(percent) + 4, "end", "black", percent + "%");
    }
    for (double seconds = 0; seconds <= to; seconds += step) {
      line(
          List.of(new FailoverRun.Sample(seconds, 0), new FailoverRun.Sample(seconds, 100)),
          seconds == 0 ? "#555" : "#ddd",
          1);
      text(x(seconds), BOTTOM + 18, "middle", "black", String.valueOf((int) seconds));
    }
    for (int i = 0; i < results.size(); i++) {
      FailoverRun.Result result = results.get(i);
      List<FailoverRun.Sample> samples =
          new ArrayList<>(
              result.samples().stream().filter(sample -> sample.seconds() < to).toList());
      samples.add(new FailoverRun.Sample(to, samples.get(samples.size() - 1).sharePercent()));
      line(samples, COLOURS.get(i % COLOURS.size()), 2);
      text(
          LEFT + 12,
          TOP + 22 + 18 * i,
          "start",
          COLOURS.get(i % COLOURS.size()),
          String.format(Locale.ROOT, "%s: all by %.1f s", result.router(), result.movedSeconds()));
    }
    return svg.append("</svg>\n").toString();
  }

  private void line(List<FailoverRun.Sample> points, String colour, int width) {
    String coordinates =
        points.stream()
            .map(
                point ->
                    String.format(
                        Locale.ROOT, "%.1f,%.1f", x(point.seconds()), y(point.sharePercent())))
            .collect(Collectors.joining(" "));
    svg.append(
        String.format(
            Locale.ROOT,
            "<polyline fill='none' stroke='%s' stroke-width='%d' points='%s'/>%n",
            colour,
            width,
            coordinates));
  }

  private void text(double x, double y, String anchor, String colour, String text) {
    svg.append(
        String.format(
            Locale.ROOT,
            "<text x='%.1f' y='%.1f' text-anchor='%s' fill='%s'>%s</text>%n",
            x,
            y,
            anchor,
            colour,
            text));
  }
}
