package org.pathproof.model;

/**
 * A way in which routers differ. A driver says which a version has; other code asks for no more.
 */
public enum Trait {
  /**
   * Its filter reads a record for each neighbour. So it keeps the real RPKI in tables of its own,
   * and is steered through its feed. Others do origin validation on their feed.
   */
  READS_PATH_FEED,

  /** It stays connected to every cache, and keeps a lost one's records until they expire. */
  READS_ALL_CACHES,

  RTR_OVER_TLS,

  /** To others, router keys could only put a sync at risk. */
  USES_ROUTER_KEYS,

  /** Its import policy can ignore "invalid" on routes that ask for no check. */
  CAN_SPARE_UNFLAGGED_ROUTES,

  /** Origin validation calls a path that ends in an AS_SET "not found". */
  AS_SET_IS_NOT_FOUND,

  /** It runs its import policy again on the routes under a record that comes or goes. */
  RERUNS_UNDER_CHANGED_RECORD,

  /** It does not run its import policy again when the feed changes. */
  NEEDS_REFRESH,

  /** A route that came before its first sync keeps the treatment that it got then. */
  KEEPS_RESULTS_FROM_BEFORE_SYNC,

  /** Too many RTR changes at once make it run its policy on the whole table. */
  OVERFLOWS_ON_LARGE_DELTA,

  /**
   * While it runs its policy on the whole table again, it stores updates without choosing the best
   * path anew.
   */
  SKIPS_SELECTION_DURING_REFRESH,

  /** The generated import policy leaves a community on what it holds or rejects. */
  MARKS_TREATMENT,

  /** The generated configuration lets a steered copy win whatever its local preference. */
  COPY_WINS_BY_WEIGHT,

  /** It refuses a session with IPv6 on it, unless that session's interface has an IPv6 address. */
  NEEDS_IPV6_ON_SESSION_LINK,

  /** Its routes are best learned over BGP, where there is a session. */
  PREFERS_BGP_INPUT,

  /** Over BGP, the generated export filter tags each route with its neighbour. */
  TAGS_NEIGHBORS,

  /** It cannot send a rejected route over BGP. */
  HIDES_REJECTED_FROM_BGP,

  /**
   * BMP has each route encoded as for its own neighbour: our AS in front, and in that neighbour's
   * AS width.
   */
  BMP_ENCODES_AS_EXPORT,

  /** BMP has no path ids, whatever was agreed with the neighbour. */
  BMP_OMITS_PATH_IDS,

  /** BMP does not report the withdrawal of a route that was dropped as a loop. */
  BMP_KEEPS_DROPPED_LOOPS,

  /**
   * A route that came before its next hop was resolved is missing from the post-policy view, until
   * the feed changes at its prefix.
   */
  BMP_MISSES_ACCEPTED_ROUTES
}
