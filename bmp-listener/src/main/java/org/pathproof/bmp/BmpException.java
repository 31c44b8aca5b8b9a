package org.pathproof.bmp;

/** Input that cannot be used. */
final class BmpException extends Exception {
  private static final long serialVersionUID = 1;

  private final boolean fatal;

  private BmpException(String message, boolean fatal) {
    super(message, null, false, false);
    this.fatal = fatal;
  }

  static BmpException badMessage(String problem) {
    return new BmpException(problem, false);
  }

  static BmpException badConnection(String problem) {
    return new BmpException(problem, true);
  }

  boolean endsConnection() {
    return fatal;
  }
}
