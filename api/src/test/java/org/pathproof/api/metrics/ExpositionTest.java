package org.pathproof.api.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pathproof.agent.meters.Histogram;

class ExpositionTest {
  private final Exposition out = new Exposition();

  @Test
  void aLabelCannotEndItselfOrItsLine() {
    out.with("name", "a\"} 1\nfake\\").add("up", "Help.", 1e10);
    assertThat(out)
        .hasToString("# HELP up Help.\n# TYPE up gauge\nup{name=\"a\\\"} 1\\nfake\\\\\"} 1.0E10\n");
  }

  @Test
  void bucketsIncludeTheirBoundAndAllBelow() {
    Histogram histogram = new Histogram();
    Stream.of(1, 2, 90_000).map(Duration::ofMillis).forEach(histogram::observe);
    out.add("t", "Help.", histogram);
    assertThat(out.toString().lines())
        .contains(
            "t_bucket{le=\"0.0005\"} 0",
            "t_bucket{le=\"0.001\"} 1",
            "t_bucket{le=\"60\"} 2",
            "t_bucket{le=\"+Inf\"} 3",
            "t_sum 90.003",
            "t_count 3");
  }
}
