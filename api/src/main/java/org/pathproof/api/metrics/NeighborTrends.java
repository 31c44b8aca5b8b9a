package org.pathproof.api.metrics;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.Map;
import org.pathproof.journal.json.Json;

/** The median round trip through each probed neighbour over the last half hour. */
final class NeighborTrends {
  private static final long STEP_MILLIS = 30_000;
  private static final int POINTS = 60;

  private record Key(String router, String peer, String distinguisher) {}

  /** A value is null while no probe is answered. */
  private Map<Key, ArrayNode> medians = new LinkedHashMap<>();

  private long lastStep;

  void add(long now, Reading reading) {
    if (now / STEP_MILLIS == lastStep) {
      return;
    }
    lastStep = now / STEP_MILLIS;
    Map<Key, ArrayNode> present = new LinkedHashMap<>();
    for (JsonNode peer : reading.neighbors()) {
      Key key =
          new Key(
              peer.path("router").asText(),
              peer.path("peer").asText(),
              peer.path("distinguisher").asText());
      ArrayNode values = medians.remove(key);
      if (values == null && peer.hasNonNull("probes")) {
        values = Json.MAPPER.createArrayNode();
      }
      if (values != null) {
        values.add(peer.path("probes").get("medianMs"));
        if (values.size() > POINTS) {
          values.remove(0);
        }
        present.put(key, values);
      }
    }
    medians = present;
  }

  JsonNode json() {
    ObjectNode json = Json.object().put("stepSeconds", STEP_MILLIS / 1_000);
    ArrayNode peers = json.putArray("peers");
    medians.forEach(
        (key, values) ->
            peers
                .addObject()
                .put("router", key.router)
                .put("peer", key.peer)
                .put("distinguisher", key.distinguisher)
                .set("medianMs", values.deepCopy()));
    return json;
  }
}
