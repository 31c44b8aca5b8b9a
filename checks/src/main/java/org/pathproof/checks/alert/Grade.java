package org.pathproof.checks.alert;

import java.util.Locale;

/** How unlikely an innocent explanation is. */
public enum Grade {
  LOW,
  MEDIUM,
  HIGH;

  public boolean isAtLeast(Grade other) {
    return compareTo(other) >= 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
