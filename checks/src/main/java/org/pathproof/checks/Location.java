package org.pathproof.checks;

/** Where an AS is: somewhere within {@code radiusKm} of a point, given in degrees. */
public record Location(double latitude, double longitude, double radiusKm) {
  private static final double EARTH_RADIUS_KM = 6371;

  /** The great-circle distance between the two points. */
  public double kmTo(Location other) {
    double north = Math.sin(Math.toRadians(other.latitude - latitude) / 2);
    double east = Math.sin(Math.toRadians(other.longitude - longitude) / 2);
    double haversine =
        north * north
            + Math.cos(Math.toRadians(latitude))
                * Math.cos(Math.toRadians(other.latitude))
                * east
                * east;
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)));
  }
}
