package org.pathproof.policy.verdict;

import org.pathproof.model.ProbeResult;

/** One finished probe. Times are milliseconds on the policy's clock. */
public record FinishedProbe(long at, ProbeResult result) {}
