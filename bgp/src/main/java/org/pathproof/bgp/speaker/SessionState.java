package org.pathproof.bgp.speaker;

import java.util.Locale;

/** The states of RFC 4271, from the least advanced to the most. */
enum SessionState {
  IDLE,
  ACTIVE,
  CONNECT,
  OPENSENT,
  OPENCONFIRM,
  ESTABLISHED;

  private final String label = name().toLowerCase(Locale.ROOT);

  @Override
  public String toString() {
    return label;
  }
}
