package org.pathproof.policy.settings;

/**
 * What the router does with its feed.
 *
 * @param holdsPending it keeps a flagged route from export until it is told "valid"
 * @param needsRefresh it acts on a change only when it is told to
 * @param actsOnlyOnFlagged it ignores "invalid" for a route without the community
 */
public record FeedSettings(boolean holdsPending, boolean needsRefresh, boolean actsOnlyOnFlagged) {}
