package org.pathproof.checks.learning;

import org.jspecify.annotations.Nullable;

/**
 * An AS that has been originating a prefix.
 *
 * @param aggregate its route stood for others
 * @param since when it was first seen, if it is still on probation; else null
 */
public record Owner(long asn, boolean aggregate, @Nullable Integer since, int lastSeen) {}
