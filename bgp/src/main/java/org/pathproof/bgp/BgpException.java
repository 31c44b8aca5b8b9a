package org.pathproof.bgp;

/** A message of which nothing can be used. A BGP speaker answers it with a NOTIFICATION. */
public final class BgpException extends Exception {
  private static final long serialVersionUID = 1;

  private final BgpError error;
  private final byte[] data;

  public BgpException(BgpError error, String message) {
    this(error, message, new byte[0]);
  }

  /** With what the NOTIFICATION must carry in its data field. */
  public BgpException(BgpError error, String message, byte[] data) {
    // No stack trace: the cause is in the input, and a router can send millions of these.
    super(message, null, false, false);
    this.error = error;
    this.data = data.clone();
  }

  BgpException withData(byte[] other) {
    return new BgpException(error, String.valueOf(getMessage()), other);
  }

  public byte[] data() {
    return data.clone();
  }

  public BgpError error() {
    return error;
  }
}
