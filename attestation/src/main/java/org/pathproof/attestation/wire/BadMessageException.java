package org.pathproof.attestation.wire;

import java.io.IOException;

/** A message that is malformed, or not to be believed. */
public final class BadMessageException extends IOException {
  private static final long serialVersionUID = 1;

  public BadMessageException(String message) {
    super(message);
  }
}
