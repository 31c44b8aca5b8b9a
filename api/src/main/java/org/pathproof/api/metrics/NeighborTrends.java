package org.pathproof.api.metrics;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.api.status.PeerStatus;

/** The median round trip through each probed neighbour over the last half hour. */
public final class NeighborTrends {
  private static final long STEP_MILLIS = 30_000;
  private static final int POINTS = 60;

  public record Chart(long stepSeconds, List<Line> peers) {}

  /** A value is null while no probe is answered. */
  public record Line(
      String router, String peer, String distinguisher, List<@Nullable Double> medianMs) {}

  private Map<List<String>, Line> lines = new HashMap<>();
  private long lastStep;

  void add(long now, List<PeerStatus> neighbors) {
    if (now / STEP_MILLIS == lastStep) {
      return;
    }
    lastStep = now / STEP_MILLIS;
    Map<List<String>, Line> present = new LinkedHashMap<>();
    for (PeerStatus peer : neighbors) {
      List<String> key = List.of(peer.router(), peer.peer(), peer.distinguisher());
      Line line = lines.remove(key);
      if (line != null || peer.probes() != null) {
        List<@Nullable Double> values = new ArrayList<>(line == null ? List.of() : line.medianMs);
        values.add(peer.probes() == null ? null : peer.probes().medianMs());
        if (values.size() > POINTS) {
          values.remove(0);
        }
        present.put(key, new Line(peer.router(), peer.peer(), peer.distinguisher(), values));
      }
    }
    lines = present;
  }

  Chart chart() {
    return new Chart(STEP_MILLIS / 1_000, List.copyOf(lines.values()));
  }
}
