package org.pathproof.api.metrics;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Comparator;
import java.util.List;

/** The API's {@code status} and {@code peers} at one moment, so that all views of them agree. */
public record Reading(JsonNode status, JsonNode peers) {
  /** Bounds the series that one agent can make in Prometheus, and the memory of its charts. */
  private static final int MOST_NEIGHBORS = 2_000;

  /** Without the router's own tables. If there are too many, those that are probed come first. */
  List<JsonNode> neighbors() {
    return peers
        .valueStream()
        .filter(peer -> peer.path("peerKind").asText().equals("neighbor"))
        .sorted(Comparator.comparing(peer -> !peer.hasNonNull("probes")))
        .limit(MOST_NEIGHBORS)
        .toList();
  }
}
