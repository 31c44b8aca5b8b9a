package org.pathproof.checks.learning;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The size of a model. {@code learningLeft} is null once its first period has ended. */
public record ModelSummary(
    int ases, int links, int core, int owners, @Nullable Duration learningLeft) {}
