package org.pathproof.bgp;

/** A message of which nothing can be used. A BGP speaker answers it with a NOTIFICATION. */
public final class BgpException extends Exception {
  private static final long serialVersionUID = 1;

  private final BgpError error;

  BgpException(BgpError error, String message) {
    // No stack trace: the cause is in the input, and a router can send millions of these.
    super(message, null, false, false);
    this.error = error;
  }

  public BgpError error() {
    return error;
  }
}
