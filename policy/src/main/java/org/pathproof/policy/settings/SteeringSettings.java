package org.pathproof.policy.settings;

import org.jspecify.annotations.Nullable;

/**
 * When and how to steer.
 *
 * @param feedMoves the router's own filter acts on the verdict of each path, also beside another
 *     way
 * @param localPref the most that a copy gets
 * @param limit the most prefixes that the agent itself steers at once
 */
public record SteeringSettings(
    Way way, boolean feedMoves, @Nullable LatencySettings latency, long localPref, int limit) {
  /** How traffic is moved. */
  public enum Way {
    KERNEL,
    BGP,
    FEED
  }
}
