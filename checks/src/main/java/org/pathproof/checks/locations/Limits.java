package org.pathproof.checks.locations;

/** What a file may make the reader hold. */
final class Limits {
  static final int LINE_CHARS = 1 << 16;

  /** About 120,000 are assigned. */
  static final int ASES = 2_000_000;

  static final int ORGANISATIONS = 10_000_000;
  static final int ASES_IN_A_RANGE = 65_536;
  static final int ADDRESS_LINES = 20;
  static final int TITLE_ROWS = 10;

  private Limits() {}
}
