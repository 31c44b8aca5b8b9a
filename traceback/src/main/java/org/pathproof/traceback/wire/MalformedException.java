package org.pathproof.traceback.wire;

/** Bytes that are no traceback message. It has no stack trace, as a flood may cause many. */
public final class MalformedException extends Exception {
  private static final long serialVersionUID = 1;

  MalformedException(String problem) {
    super(problem, null, false, false);
  }
}
