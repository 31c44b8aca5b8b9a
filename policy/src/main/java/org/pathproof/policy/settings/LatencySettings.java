package org.pathproof.policy.settings;

import java.time.Duration;

/** Steer to a valid path that has been faster by {@code margin} for {@code hold}. */
public record LatencySettings(Duration margin, Duration hold) {}
