package org.pathproof.policy.verdict;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.policy.table.Route;

/**
 * The operator's override of the verdicts of a prefix. Probing goes on beneath it.
 *
 * @param peer the neighbour whose paths it covers; null for all
 */
public record VerdictOverride(
    Prefix prefix, @Nullable IpAddress peer, State state, long until, String note) {
  boolean covers(Route route) {
    return peer == null || peer.equals(route.neighbor().peer().address());
  }
}
