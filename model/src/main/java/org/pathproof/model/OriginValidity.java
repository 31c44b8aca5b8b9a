package org.pathproof.model;

import java.util.List;
import java.util.Locale;

/** The result of RFC 6811 origin validation. */
public enum OriginValidity {
  VALID,
  INVALID,
  NOT_FOUND;

  /** The result for a route, given all the records that cover its prefix. */
  public static OriginValidity of(List<Vrp> covering, Prefix prefix, long origin) {
    for (Vrp vrp : covering) {
      if (vrp.matches(prefix, origin)) {
        return VALID;
      }
    }
    return covering.isEmpty() ? NOT_FOUND : INVALID;
  }

  @Override
  public String toString() {
    return name().replace("_", "").toLowerCase(Locale.ROOT);
  }
}
