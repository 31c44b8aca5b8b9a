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
 * @param agent this agent's address on the session over which it steers
 * @param allAgents its and its partner's addresses on any session, whose routes are nobody's paths
 * @param paired another agent serves the router too
 */
public record RouterSettings(
    long asn,
    Set<Trait> traits,
    Map<IpAddress, NeighborSettings> neighbors,
    Map<IpAddress, Egress> relays,
    @Nullable IpAddress agent,
    Set<IpAddress> allAgents,
    boolean paired) {
  /** Null if the operator has not listed it. */
  public @Nullable NeighborSettings neighbor(Peer peer) {
    return neighbors.get(peer.address());
  }
}
