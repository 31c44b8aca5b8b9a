package org.pathproof.compatibility;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Metrics as Prometheus reads them: the order of labels and the spelling of numbers are lost. */
record Scrape(Map<String, String> types, List<Sample> samples) {
  private static final Pattern TYPE = Pattern.compile("(?m)^# TYPE (\\w+) (\\w+)");
  private static final Pattern SAMPLE = Pattern.compile("(?m)^(\\w+)(?:\\{(.*)\\})? (\\S+)$");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"((?:[^\"\\\\]|\\\\.)*)\"");

  record Sample(String name, Map<String, String> labels, double value) {}

  static Scrape parse(String text) {
    return new Scrape(
        TYPE.matcher(text)
            .results()
            .collect(Collectors.toMap(type -> type.group(1), type -> type.group(2))),
        SAMPLE
            .matcher(text)
            .results()
            .map(line -> new Sample(line.group(1), labels(line.group(2)), number(line.group(3))))
            .toList());
  }

  /** An empty label is the same as none. */
  private static Map<String, String> labels(String text) {
    Map<String, String> labels = new TreeMap<>();
    LABEL
        .matcher(text == null ? "" : text)
        .results()
        .filter(label -> !label.group(2).isEmpty())
        .forEach(label -> labels.put(label.group(1), label.group(2)));
    labels.computeIfPresent("le", (name, bound) -> String.valueOf(number(bound)));
    return labels;
  }

  private static double number(String text) {
    return Double.parseDouble(text.replace("Inf", "Infinity"));
  }

  /** The sum of the series that have this name and at least these labels. */
  double sum(String name, Map<String, String> labels) {
    return samples.stream()
        .filter(sample -> sample.name().equals(name))
        .filter(sample -> sample.labels().entrySet().containsAll(labels.entrySet()))
        .mapToDouble(Sample::value)
        .reduce(Double::sum)
        .orElse(Double.NaN);
  }

  void describe(Shape shape) {
    for (Sample sample : samples) {
      String family = sample.name().replaceFirst("_(bucket|count|sum)$", "");
      shape.add(
          sample.name(),
          types.getOrDefault(sample.name(), types.get(family)) + " " + sample.labels().keySet());
      sample.labels().entrySet().stream()
          .filter(label -> !label.getKey().equals("version"))
          .forEach(label -> shape.addWord(sample.name() + " " + label.getKey(), label.getValue()));
    }
  }
}
