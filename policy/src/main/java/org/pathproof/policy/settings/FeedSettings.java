package org.pathproof.policy.settings;

/**
 * What the router does with its feed.
 *
 * @param served otherwise it is told nothing
 * @param holdsPending it keeps a flagged route from export until it is told "valid"
 * @param rejectsInvalid otherwise it only demotes
 * @param actsOnlyOnFlagged it ignores "invalid" for a route without the community
 */
public record FeedSettings(
    boolean served,
    boolean holdsPending,
    boolean rejectsInvalid,
    boolean actsOnlyOnFlagged,
    Refresh refresh) {
  /** How the command that has it run its import policy again is given. */
  public enum Refresh {
    NONE,
    EACH_NEIGHBOR,
    ALL_AT_ONCE
  }

  public boolean needsRefresh() {
    return refresh != Refresh.NONE;
  }
}
