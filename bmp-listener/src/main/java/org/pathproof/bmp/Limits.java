package org.pathproof.bmp;

import java.time.Duration;

/** The limits of the BMP listener. */
final class Limits {
  /** Sixteen times the longest BGP message. */
  static final int MESSAGE_BYTES = 1 << 20;

  /** Neighbours and Loc-RIB instances on one connection. */
  static final int PEERS = 100_000;

  static final int BATCH_EVENTS = 1024;

  /** A router's name or description is cut to this many bytes. */
  static final int TEXT_BYTES = 1024;

  /** Pre-policy withdrawals, with no announcement, that point to a missing setting. */
  static final int WITHDRAWALS_ONLY = 20;

  static final int KEEPALIVE_IDLE_SECONDS = 30;
  static final int KEEPALIVE_INTERVAL_SECONDS = 10;
  static final int KEEPALIVE_PROBES = 3;
  static final Duration ACCEPT_PAUSE = Duration.ofSeconds(1);
  static final int LOG_LINES_A_MINUTE = 10;

  private Limits() {}
}
