package org.pathproof.policy;

import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.policy.anomaly.CheckSettings;
import org.pathproof.policy.steer.SteeringSettings;
import org.pathproof.policy.verdict.VerdictSettings;

/**
 * The settings of one router's policy.
 *
 * @param holdsPending the router keeps a flagged route from export until it is told "valid"
 * @param needsRefresh the router acts on a change to its feed only when it is told to
 * @param actsOnlyOnFlagged the router ignores "invalid" for a route without the community
 * @param retain how long routes are kept while the router is away
 * @param resyncQuiet how long after the last resent route the rest are swept
 * @param mostRoutes in all views; beyond it nothing is enforced
 * @param steering null if the agent never chooses among paths
 * @param relays the egress for each next hop that is reached through the router, from another host
 */
public record PolicySettings(
    long localAs,
    Software software,
    boolean holdsPending,
    boolean needsRefresh,
    boolean actsOnlyOnFlagged,
    CheckSettings checks,
    Duration retain,
    Duration resyncQuiet,
    int mostRoutes,
    VerdictSettings verdicts,
    @Nullable SteeringSettings steering,
    Map<Prefix, IpAddress> targets,
    Map<IpAddress, NeighborSettings> neighbors,
    Map<IpAddress, Egress> relays) {

  /** The router's software. */
  public enum Software {
    FRR,
    BIRD,
    OTHER
  }

  /**
   * FRR calls a path that ends in an AS_SET "not found", and does not report the withdrawal of a
   * route that it dropped.
   */
  public boolean isFrr() {
    return software == Software.FRR;
  }
}
