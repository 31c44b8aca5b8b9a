package org.pathproof.policy.settings;

import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Peer;
import org.pathproof.model.Trait;

/**
 * The router and its neighbours.
 *
 * @param relays the egress for each next hop that is reached through the router, from another host
 */
public record RouterSettings(
    long asn,
    Set<Trait> traits,
    Map<IpAddress, NeighborSettings> neighbors,
    Map<IpAddress, Egress> relays) {
  /** Null if the operator has not listed it. */
  public @Nullable NeighborSettings neighbor(Peer peer) {
    return neighbors.get(peer.address());
  }
}
