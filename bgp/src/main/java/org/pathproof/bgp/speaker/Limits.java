package org.pathproof.bgp.speaker;

import java.time.Duration;

/** The speaker's sizes and times. */
final class Limits {
  /** The kernel's limit on a TCP-MD5 key. */
  static final int PASSWORD_BYTES = 80;

  static final int CALLS_PER_FLUSH = 1024;

  /** Announcements and withdrawals applied before the event loop's other work gets a turn. */
  static final int CHANGES_PER_TURN = 65_536;

  /** One write. A withdrawal can overtake whatever is not yet in one. */
  static final int WRITE_BYTES = 32 * 1024;

  /** What may wait unsent in the kernel, where nothing can overtake it either. */
  static final long UNSENT_BYTES = 64 * 1024;

  static final Duration TICK = Duration.ofMillis(100);

  /**
   * The wait for an OPEN. RFC 4271 suggests four minutes, but the peer is the operator's own
   * router, and nothing is steered while a connection that it never answers is waited for.
   */
  static final Duration OPEN_HOLD = Duration.ofSeconds(30);

  /** The send hold time where there is no hold time to double (RFC 9687). */
  static final Duration DEFAULT_SEND_HOLD = Duration.ofMinutes(8);

  static final Duration SHORTEST_CONNECT_TIMEOUT = Duration.ofSeconds(3);

  /** How long a peer has to take our NOTIFICATION and hang up. */
  static final Duration LINGER = Duration.ofSeconds(1);

  static final Duration CLOSE_WAIT = Duration.ofSeconds(5);

  /** This many UPDATEs with no gap of {@link #AFTER_BURST} are a burst. */
  static final int BURST_UPDATES = 1000;

  static final Duration AFTER_BURST = Duration.ofSeconds(30);

  /** The least time between two log lines about one kind of error. */
  static final Duration LOG_INTERVAL = Duration.ofMinutes(1);

  static final int ERROR_KINDS = 256;

  private Limits() {}
}
