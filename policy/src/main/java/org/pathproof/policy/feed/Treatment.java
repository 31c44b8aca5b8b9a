package org.pathproof.policy.feed;

/** What the generated import policy does with a route, by the feed. */
public enum Treatment {
  PASSES,
  HELD,
  INVALID
}
