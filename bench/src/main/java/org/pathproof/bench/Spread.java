package org.pathproof.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/** One figure from several runs, printed as its median and range. */
final class Spread {
  private final String format;
  private final List<Double> values = new ArrayList<>();

  Spread(String format) {
    this.format = format;
  }

  void add(double value) {
    values.add(value);
    Collections.sort(values);
  }

  double median() {
    return values.get(values.size() / 2);
  }

  private String text(double value) {
    return String.format(Locale.ROOT, format, value);
  }

  @Override
  public String toString() {
    return text(median())
        + " ("
        + text(values.get(0))
        + " to "
        + text(values.get(values.size() - 1))
        + ")";
  }
}
