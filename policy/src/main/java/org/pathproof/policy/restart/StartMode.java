package org.pathproof.policy.restart;

/** When a starting agent may serve a router its feed. */
public enum StartMode {
  /** The router has had no feed, so it is served as verdicts come. */
  FRESH,
  /** The stored verdicts say what the router has, and are served at once. */
  FROM_STORED,
  /**
   * The router has a feed that is not known here. It keeps that until its table is in and probed.
   */
  AFTER_TABLE;

  public static StartMode of(boolean ranBefore, boolean hasStored, boolean inPair) {
    // While one of a pair was away, the other may have told the router newer things.
    if (inPair) {
      return AFTER_TABLE;
    }
    return hasStored ? FROM_STORED : ranBefore ? AFTER_TABLE : FRESH;
  }
}
