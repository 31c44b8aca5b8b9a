package org.pathproof.api.metrics;

import java.util.Comparator;
import java.util.List;
import org.pathproof.api.status.PeerStatus;
import org.pathproof.api.status.Status;

/** The status and the peers at one moment, so that all views of them agree. */
public record Reading(Status status, List<PeerStatus> peers) {
  /** Bounds the series that one agent can make in Prometheus, and the memory of its charts. */
  private static final int MOST_NEIGHBORS = 2_000;

  /** Without the router's own tables. If there are too many, those that are probed come first. */
  List<PeerStatus> neighbors() {
    return peers.stream()
        .filter(peer -> peer.peerKind().equals("neighbor"))
        .sorted(Comparator.comparing(peer -> peer.probes() == null))
        .limit(MOST_NEIGHBORS)
        .toList();
  }
}
