package org.pathproof.model;

import java.util.Locale;

/** The state of a path's verdict. */
public enum State {
  NOT_REQUESTED,
  PENDING,
  VALID,
  INVALID;

  @Override
  public String toString() {
    return name().replace("_", "").toLowerCase(Locale.ROOT);
  }
}
