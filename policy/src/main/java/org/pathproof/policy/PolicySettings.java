package org.pathproof.policy;

import java.time.Duration;
import java.util.Map;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.policy.verdict.VerdictSettings;

/**
 * The settings of one router's policy.
 *
 * @param holdsPending the router keeps a flagged route from export until it is told "valid"
 * @param isFrr FRR calls a path that ends in an AS_SET "not found", and does not report the
 *     withdrawal of a route that it dropped
 * @param retain how long routes are kept while the router is away
 * @param resyncQuiet how long after the last resent route the rest are swept
 */
public record PolicySettings(
    long localAs,
    boolean holdsPending,
    boolean isFrr,
    Duration retain,
    Duration resyncQuiet,
    VerdictSettings verdicts,
    Map<Prefix, IpAddress> targets,
    Map<IpAddress, NeighborSettings> neighbors) {}
