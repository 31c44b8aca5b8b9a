package org.pathproof.policy.settings;

import org.jspecify.annotations.Nullable;

/**
 * When and how to steer.
 *
 * @param overBgp announce the chosen path, also to get away from an invalid one. Otherwise the
 *     router hears every verdict anyway, and only choices for latency go to its feed
 * @param limit the most prefixes that are steered at once
 */
public record SteeringSettings(
    boolean overBgp, @Nullable LatencySettings latency, long localPref, int limit) {}
