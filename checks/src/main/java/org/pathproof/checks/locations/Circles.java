package org.pathproof.checks.locations;

import org.jspecify.annotations.Nullable;
import org.pathproof.checks.Location;

/** Joins locations. */
final class Circles {
  /** The uncertainty of bare coordinates. */
  static final double DEFAULT_RADIUS_KM = 50;

  private static final double HALF_WAY_ROUND_KM =
      new Location(0, 0, 0).kmTo(new Location(0, 180, 0));

  private Circles() {}

  static Location smaller(Location one, Location other) {
    return other.radiusKm() < one.radiusKm() ? other : one;
  }

  /** The least circle that covers both. */
  static Location around(Location one, Location other) {
    double apart = one.kmTo(other);
    if (apart + other.radiusKm() <= one.radiusKm()) {
      return one;
    }
    if (apart + one.radiusKm() <= other.radiusKm()) {
      return other;
    }
    double angle = Math.PI * apart / HALF_WAY_ROUND_KM;
    double share = (apart + other.radiusKm() - one.radiusKm()) / 2 / apart;
    double[] from = vector(one, Math.sin((1 - share) * angle));
    double[] to = vector(other, Math.sin(share * angle));
    double x = from[0] + to[0];
    double y = from[1] + to[1];
    Location centre =
        new Location(
            Math.toDegrees(Math.atan2(from[2] + to[2], Math.hypot(x, y))),
            Math.toDegrees(Math.atan2(y, x)),
            0);
    double radius =
        Math.max(centre.kmTo(one) + one.radiusKm(), centre.kmTo(other) + other.radiusKm());
    return new Location(centre.latitude(), centre.longitude(), radius);
  }

  private static double[] vector(Location point, double length) {
    double north = Math.toRadians(point.latitude());
    double east = Math.toRadians(point.longitude());
    return new double[] {
      length * Math.cos(north) * Math.cos(east),
      length * Math.cos(north) * Math.sin(east),
      length * Math.sin(north)
    };
  }

  /** Null for 0, 0, which databases write for "unknown". */
  static @Nullable Location point(double latitude, double longitude, double radiusKm) {
    return latitude == 0 && longitude == 0 ? null : new Location(latitude, longitude, radiusKm);
  }
}
