package org.pathproof.policy.settings;

import java.time.Duration;

/**
 * How routes are kept.
 *
 * @param retain how long, while the router is away
 * @param resyncQuiet how long after the last resent route the rest are swept
 * @param maxRoutes in all views; beyond it nothing is enforced
 */
public record TableSettings(Duration retain, Duration resyncQuiet, int maxRoutes) {}
