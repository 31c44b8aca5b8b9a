package org.pathproof.rtr;

/** An upstream cache broke the protocol. */
final class CacheFault extends RuntimeException {
  private static final long serialVersionUID = 1;

  final ErrorCode code;
  final String problem;

  /** Whether a PDU could not be read, as those of earlier drafts of version 2 cannot. */
  final boolean malformed;

  private CacheFault(ErrorCode code, String problem, boolean malformed) {
    super(problem);
    this.code = code;
    this.problem = problem;
    this.malformed = malformed;
  }

  static CacheFault malformed(ErrorCode code, String problem) {
    return new CacheFault(code, problem, true);
  }

  static CacheFault of(ErrorCode code, String problem) {
    return new CacheFault(code, problem, false);
  }
}
