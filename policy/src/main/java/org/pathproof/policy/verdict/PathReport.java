package org.pathproof.policy.verdict;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.Verdict;
import org.pathproof.policy.alerts.Findings;
import org.pathproof.policy.table.Route;

/** A route with its verdict, and its check if it has one. */
public record PathReport(
    Route route, Verdict verdict, @Nullable CheckReport check, Findings findings) {}
