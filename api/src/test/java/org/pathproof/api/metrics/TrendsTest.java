package org.pathproof.api.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pathproof.api.status.PeerStatus;

class TrendsTest {
  private static final long DAY = Duration.ofDays(1).toMillis();

  private static PeerStatus peer(PeerStatus.Probes probes) {
    return new PeerStatus(
        "edge", "192.0.2.2", 1, "neighbor", "0", "up", null, null, 0, Map.of(), Map.of(), probes);
  }

  @Test
  void aDayIsKeptAndAShortOutageStaysVisible() {
    Trends trends = new Trends();
    for (long now = 0; now < 2 * DAY; now += Trends.STEP_MILLIS) {
      int invalid = now == DAY + 10_000 ? 7 : now == 10_000 ? 8 : 0;
      trends.add(new Trends.Point(Instant.ofEpochMilli(now), 9, 0, 0, 9 - invalid, invalid));
    }
    Trends.Chart day = trends.chart(2 * DAY, Duration.ofDays(1));
    assertThat(day.points()).extracting(Trends.Point::invalid).hasSize(720).containsOnly(0, 7);
    assertThat(day.stepSeconds()).isEqualTo(120);
    assertThat(trends.chart(2 * DAY, Duration.ofMinutes(10)).points()).hasSize(120);
  }

  @Test
  void aNeighbourIsFollowedFromItsFirstProbeUntilItIsGone() {
    NeighborTrends trends = new NeighborTrends();
    long now = 0;
    PeerStatus.Probes answered = new PeerStatus.Probes(1, 0, 2.5, 2.5, Instant.EPOCH);
    PeerStatus.Probes failed = new PeerStatus.Probes(1, 1, null, null, Instant.EPOCH);
    for (PeerStatus.Probes probes : Arrays.asList(null, answered, failed, null)) {
      now += 30_000;
      trends.add(now, List.of(peer(probes)));
    }
    assertThat(trends.chart().peers().get(0).medianMs()).containsExactly(2.5, null, null);
    trends.add(now + 30_000, List.of());
    assertThat(trends.chart().peers()).isEmpty();
  }
}
