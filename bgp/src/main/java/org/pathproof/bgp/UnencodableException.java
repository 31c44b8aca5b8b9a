package org.pathproof.bgp;

/** A route that cannot be put in an UPDATE. */
public final class UnencodableException extends Exception {
  private static final long serialVersionUID = 1;

  UnencodableException(String message) {
    super(message, null, false, false);
  }
}
