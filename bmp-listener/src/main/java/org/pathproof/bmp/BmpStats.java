package org.pathproof.bmp;

import org.jspecify.annotations.Nullable;

/**
 * Counts for one router since the listener started.
 *
 * @param badMessages those that were dropped, whole or in part
 */
public record BmpStats(
    long connections, long messages, long badMessages, @Nullable String lastError) {}
