package org.pathproof.rpki.object;

import java.io.IOException;

/** An object breaks a rule, which the message states. */
public final class BadObjectException extends IOException {
  private static final long serialVersionUID = 1;

  public BadObjectException(String rule) {
    super(rule);
  }

  public static void check(boolean met, String rule) throws BadObjectException {
    if (!met) {
      throw new BadObjectException(rule);
    }
  }
}
