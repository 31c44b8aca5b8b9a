package org.pathproof.policy.settings;

import java.time.Duration;

/**
 * The timers and thresholds of verdicts.
 *
 * @param recheck the longest time between two probes of a path
 * @param guardPrefixes the mass-failure guard needs more failing prefixes than this
 */
public record VerdictSettings(Duration recheck, DampingSettings damping, int guardPrefixes) {}
