package org.pathproof.api.metrics;

import com.fasterxml.jackson.databind.JsonNode;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.pathproof.agent.meters.Histogram;

/**
 * A page in Prometheus's text format, version 0.0.4. Labels are given as name, value, name, value.
 */
final class Exposition {
  private final Map<String, Family> families = new LinkedHashMap<>();

  /** The samples of one name. */
  static final class Family {
    private final String name;
    private final String head;

    /** Keyed, because Prometheus would refuse a repeated series. */
    private final Map<String, Double> samples = new LinkedHashMap<>();

    private Family(String name, String type, String help) {
      this.name = name;
      this.head = "# HELP " + name + " " + help + "\n# TYPE " + name + " " + type + "\n";
    }

    void add(double value, String... labels) {
      put(name, value, List.of(labels));
    }

    void add(boolean value, String... labels) {
      add(value ? 1 : 0, labels);
    }

    /** A number or a truth value. One that is null or missing gives no sample. */
    void add(JsonNode value, String... labels) {
      if (value.isNumber() || value.isBoolean()) {
        add(value.asDouble(), labels);
      }
    }

    void add(Histogram histogram, String... labels) {
      NavigableMap<Double, Long> buckets = histogram.cumulative();
      buckets.forEach(
          (bound, count) ->
              put(
                  name + "_bucket",
                  count.doubleValue(),
                  Stream.concat(Stream.of(labels), Stream.of("le", number(bound))).toList()));
      put(name + "_sum", histogram.sumSeconds(), List.of(labels));
      put(name + "_count", buckets.lastEntry().getValue().doubleValue(), List.of(labels));
    }

    private void put(String series, double value, List<String> labels) {
      StringJoiner text = new StringJoiner(",", "{", "}").setEmptyValue("");
      for (int i = 0; i < labels.size(); i += 2) {
        text.add(labels.get(i) + "=\"" + escape(labels.get(i + 1)) + "\"");
      }
      samples.putIfAbsent(series + text, value);
    }
  }

  Family gauge(String name, String help) {
    return family(name, "gauge", help);
  }

  Family counter(String name, String help) {
    return family(name, "counter", help);
  }

  Family histogram(String name, String help) {
    return family(name, "histogram", help);
  }

  private Family family(String name, String type, String help) {
    return families.computeIfAbsent(name, key -> new Family(name, type, help));
  }

  private static String escape(String value) {
    return value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
  }

  private static String number(double value) {
    return Double.isInfinite(value)
        ? "+Inf"
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  @Override
  public String toString() {
    StringBuilder text = new StringBuilder();
    for (Family family : families.values()) {
      text.append(family.head);
      family.samples.forEach(
          (series, value) -> text.append(series).append(' ').append(number(value)).append('\n'));
    }
    return text.toString();
  }
}
