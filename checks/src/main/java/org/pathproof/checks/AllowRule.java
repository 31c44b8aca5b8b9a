package org.pathproof.checks;

import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.AlertKind;
import org.pathproof.checks.alert.Anomaly;
import org.pathproof.model.Prefix;

/**
 * Lets pass the anomalies that match all the parts given.
 *
 * @param prefix also covers its more-specifics
 * @param link two ASes that are adjacent on the path, in either order; one must be the suspect
 */
public record AllowRule(
    @Nullable AlertKind check,
    @Nullable Prefix prefix,
    @Nullable Long origin,
    @Nullable Link link) {
  /** Two adjacent ASes. */
  public record Link(long one, long other) {
    boolean explains(Anomaly anomaly, int[] hops) {
      for (int i = 0; i + 1 < hops.length; i++) {
        if ((hops[i] == (int) one && hops[i + 1] == (int) other)
            || (hops[i] == (int) other && hops[i + 1] == (int) one)) {
          return anomaly.suspect() == one || anomaly.suspect() == other;
        }
      }
      return false;
    }
  }

  boolean allows(Anomaly anomaly, Prefix route, long routeOrigin, int[] hops) {
    return (check == null || check == anomaly.kind())
        && (prefix == null || prefix.contains(route))
        && (origin == null || origin == routeOrigin)
        && (link == null || link.explains(anomaly, hops));
  }
}
