package org.pathproof.policy.verdict;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.State;

/**
 * What steering needs to know of a path.
 *
 * @param undecided it is pending, and a verdict is on its way
 * @param roundTrip the median of its last three good probes; null if it has none
 */
public record PathStatus(
    State state, boolean undecided, @Nullable Duration roundTrip, long probedAt) {}
