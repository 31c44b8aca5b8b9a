package org.pathproof.rtr;

import java.time.Duration;

/** The limits of the RTR server and client. */
final class Limits {
  static final int HIGHEST_VERSION = 2;

  /** The history holds at most this many serials, and this many changed records among them. */
  static final int HISTORY_SERIALS = 100_000;

  static final int HISTORY_RECORDS = 500_000;

  static final int CONNECTIONS_PER_ROUTER = 128;

  /** Queries that wait for an earlier response to end. Routers send one at a time. */
  static final int WAITING_QUERIES = 256;

  /** Of what a router sends, only an Error Report can be longer than 12 bytes. */
  static final int PDU_BYTES = 65_536;

  /** A response is written in pieces of this size, each once the socket has taken the last. */
  static final int CHUNK_BYTES = 32_768;

  /**
   * A client is dropped after this long without sending its first query, taking a piece of a
   * response, or answering a Serial Notify.
   */
  static final Duration STALL = Duration.ofMinutes(2);

  /** FRR looks every 3 s whether it has the feed, and until then matches no state at all. */
  static final Duration SETTLING = Duration.ofSeconds(4);

  /** Keeps an ASPA PDU within the 65,535 bytes that version 2 allows. */
  static final int ASPA_PROVIDERS = 16_380;

  /**
   * An upstream cache may hold this many records of all kinds, and change twice as many at once.
   */
  static final int UPSTREAM_RECORDS = 4_000_000;

  /** The ASPA and Router Key PDUs of an upstream cache, which vary in length, may total this. */
  static final long UPSTREAM_OTHER_BYTES = 64L << 20;

  static final Duration UPSTREAM_CONNECT = Duration.ofSeconds(10);

  /** From a query to the first PDU of its answer. */
  static final Duration UPSTREAM_ANSWER = Duration.ofSeconds(30);

  /** From a Cache Response to its End of Data. */
  static final Duration UPSTREAM_TRANSFER = Duration.ofMinutes(10);

  /** The pause after a failure doubles from first to last, or to the cache's retry interval. */
  static final Duration UPSTREAM_FIRST_RETRY = Duration.ofSeconds(1);

  static final Duration UPSTREAM_LAST_RETRY = Duration.ofMinutes(1);

  private Limits() {}
}
