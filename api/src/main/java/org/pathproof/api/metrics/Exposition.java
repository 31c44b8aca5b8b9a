package org.pathproof.api.metrics;

import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.ClassicHistogramBuckets;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Exemplars;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot.GaugeDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot;
import io.prometheus.metrics.model.snapshots.HistogramSnapshot.HistogramDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshot;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.meters.Histogram;

/**
 * Gathers the samples of one scrape for Prometheus's client. A name that ends in {@code _total} is
 * a counter.
 */
final class Exposition {
  private static final Pattern BOUND = Pattern.compile("(?<=[{,]le=\")[0-9.E-]+(?=\"})");

  /** Keyed by labels, because Prometheus would refuse a repeated series. */
  private record Family(String name, String help, Map<Labels, Double> series) {
    boolean isCounter() {
      return name.endsWith("_total");
    }

    MetricSnapshot snapshot() {
      if (isCounter()) {
        CounterSnapshot.Builder counter = CounterSnapshot.builder().name(name).help(help);
        series.forEach(
            (labels, value) ->
                counter.dataPoint(new CounterDataPointSnapshot(value, labels, null, 0)));
        return counter.build();
      }
      GaugeSnapshot.Builder gauge = GaugeSnapshot.builder().name(name).help(help);
      series.forEach(
          (labels, value) -> gauge.dataPoint(new GaugeDataPointSnapshot(value, labels, null)));
      return gauge.build();
    }
  }

  private final Map<String, Family> families;
  private final Map<String, HistogramSnapshot.Builder> histograms;
  private final Labels labels;

  Exposition() {
    this(new TreeMap<>(), new HashMap<>(), Labels.EMPTY);
  }

  private Exposition(
      Map<String, Family> families,
      Map<String, HistogramSnapshot.Builder> histograms,
      Labels labels) {
    this.families = families;
    this.histograms = histograms;
    this.labels = labels;
  }

  /** The same scrape, where each sample has these labels too: name, value, name, value. */
  Exposition with(String... more) {
    return new Exposition(families, histograms, labels.merge(Labels.of(more)));
  }

  /** Null gives no sample. */
  void add(String name, String help, @Nullable Number value) {
    Family family = families.computeIfAbsent(name, key -> new Family(name, help, new HashMap<>()));
    if (value != null) {
      family.series.putIfAbsent(labels, value.doubleValue());
    }
  }

  void add(String name, String help, boolean value) {
    add(name, help, value ? 1 : 0);
  }

  /** For a part that may be off. */
  <T> void add(String name, String help, @Nullable T part, Function<T, Number> value) {
    add(name, help, part == null ? null : value.apply(part));
  }

  void add(String name, String help, Histogram durations) {
    ClassicHistogramBuckets buckets =
        ClassicHistogramBuckets.of(Histogram.BOUNDS, durations.counts());
    histograms
        .computeIfAbsent(name, key -> HistogramSnapshot.builder().name(name).help(help))
        .dataPoint(
            new HistogramDataPointSnapshot(
                buckets, durations.sumSeconds(), labels, Exemplars.EMPTY, 0));
  }

  @Override
  public String toString() {
    MetricSnapshots.Builder all = MetricSnapshots.builder();
    families.values().forEach(family -> all.metricSnapshot(family.snapshot()));
    histograms.values().forEach(histogram -> all.metricSnapshot(histogram.build()));
    String written = PrometheusTextFormatWriter.create().toDebugString(all.build());
    // To Prometheus 2, the client's le="1.0" would be another series than the released le="1".
    StringBuilder text =
        new StringBuilder(
            BOUND
                .matcher(written)
                .replaceAll(
                    bound -> new BigDecimal(bound.group()).stripTrailingZeros().toPlainString()));
    // The client leaves out a metric that has no sample yet, which then could not be discovered.
    for (Family family : families.values()) {
      if (family.series.isEmpty()) {
        text.append(
            "# HELP %1$s %2$s\n# TYPE %1$s %3$s\n"
                .formatted(family.name, family.help, family.isCounter() ? "counter" : "gauge"));
      }
    }
    return text.toString();
  }
}
