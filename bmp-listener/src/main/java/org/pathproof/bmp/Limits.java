package org.pathproof.bmp;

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

  private Limits() {}
}
