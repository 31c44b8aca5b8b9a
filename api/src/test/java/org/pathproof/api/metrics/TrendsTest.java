package org.pathproof.api.metrics;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pathproof.journal.json.Json;

class TrendsTest {
  private static final long DAY = Duration.ofDays(1).toMillis();

  private static JsonNode status(int invalid) {
    ObjectNode status = Json.object().put("routes", 9).put("steered", 0);
    status
        .putObject("verdicts")
        .put("pending", 0)
        .put("valid", 9 - invalid)
        .put("invalid", invalid);
    return status;
  }

  @Test
  void aDayIsKeptAndAShortOutageStaysVisible() {
    Trends trends = new Trends();
    for (long now = 0; now < 2 * DAY; now += Trends.STEP_MILLIS) {
      trends.add(now, status(now == DAY + 10_000 ? 7 : now == 10_000 ? 8 : 0));
    }
    JsonNode day = trends.json(2 * DAY, Duration.ofDays(1));
    assertThat(day.get("points").findValuesAsText("invalid")).hasSize(720).containsOnly("0", "7");
    assertThat(day.get("stepSeconds").asInt()).isEqualTo(120);
    assertThat(trends.json(2 * DAY, Duration.ofMinutes(10)).get("points")).hasSize(120);
  }

  @Test
  void aNeighbourIsFollowedFromItsFirstProbeUntilItIsGone() throws IOException {
    NeighborTrends trends = new NeighborTrends();
    String peer = "[{\"peerKind\": \"neighbor\", \"probes\": %s}]";
    long now = 0;
    for (String probes : List.of("null", "{\"medianMs\": 2.5}", "{\"medianMs\": null}", "null")) {
      now += 30_000;
      trends.add(now, new Reading(status(0), Json.MAPPER.readTree(peer.formatted(probes))));
    }
    assertThat(trends.json().at("/peers/0/medianMs")).hasToString("[2.5,null,null]");
    trends.add(now + 30_000, new Reading(status(0), Json.MAPPER.createArrayNode()));
    assertThat(trends.json().get("peers")).isEmpty();
  }
}
