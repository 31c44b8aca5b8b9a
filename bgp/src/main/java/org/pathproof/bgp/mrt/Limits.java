package org.pathproof.bgp.mrt;

/** What a file may make the reader hold or say. */
final class Limits {
  /** A table record has an entry for each peer: some 100 kB at the largest collectors. */
  static final int RECORD_BYTES = 16 << 20;

  static final int LINE_CHARS = 1 << 20;

  static final int WARNINGS_OF_A_KIND = 3;
  static final int KINDS_OF_WARNING = 20;

  /** Unpacking runs ahead by at most this many chunks. */
  static final int CHUNKS_AHEAD = 64;

  static final int CHUNK_BYTES = 1 << 16;

  private Limits() {}
}
