package org.pathproof.policy.feed;

import org.pathproof.model.OriginValidity;

/**
 * What the router is to conclude for the routes of one prefix that have one origin AS.
 *
 * @param wanted {@code NOT_FOUND} where there is nothing to say
 */
public record Claim(long origin, OriginValidity wanted) {
  /** No record can match such a route. */
  boolean lacksOrigin() {
    return origin <= 0;
  }
}
