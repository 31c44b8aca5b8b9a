package org.pathproof.api;

import java.time.Duration;

/**
 * What clients may ask of the API.
 *
 * @param connectionsPerAddress does not apply to loopback, where all clients look alike
 * @param listings those of routes that are being streamed
 * @param firstRequest from a new connection to the end of its first request
 * @param idle from an answer to the end of the next request, and for a client to read on
 * @param answer for the agent to find an answer
 */
public record ApiLimits(
    int connections,
    int connectionsPerAddress,
    int listings,
    Duration firstRequest,
    Duration idle,
    Duration answer) {
  public static final ApiLimits USUAL =
      new ApiLimits(
          256, 64, 16, Duration.ofSeconds(10), Duration.ofMinutes(10), Duration.ofSeconds(30));

  static final int LINE_BYTES = 4_096;
  static final int HEADER_BYTES = 8_192;
  static final int BODY_BYTES = 1 << 20;
}
