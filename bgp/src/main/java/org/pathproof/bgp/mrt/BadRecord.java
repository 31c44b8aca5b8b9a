package org.pathproof.bgp.mrt;

/** The rest of a record cannot be read. */
final class BadRecord extends Exception {
  private static final long serialVersionUID = 1;

  BadRecord(String problem) {
    // No stack trace: the cause is in the input, and a file can hold millions of these.
    super(problem, null, false, false);
  }
}
