package org.pathproof.bgp.mrt;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;

/** The state changes of a collector's sessions, by the numbers of RFC 6396. */
final class StateChanges {
  private static final int ESTABLISHED = 6;

  private StateChanges() {}

  /** Null unless the change ends a session. Quagga has states of its own above Established. */
  static @Nullable RouteEvent event(Peer peer, long peerAs, long from, long to) {
    return from == ESTABLISHED && to != ESTABLISHED
        ? new RouteEvent.PeerDown(peer, peerAs, "the session left Established")
        : null;
  }
}
