package org.pathproof.model;

/** One entry of a Route Prefix Validation object: these routes are checked against this server. */
public record Rpv(Prefix prefix, int maxLength, IpAddress validator) {
  /** A route that does not contain the validator could not carry a probe to it. */
  public boolean appliesTo(Prefix route) {
    return prefix.contains(route) && route.length() <= maxLength && route.contains(validator);
  }
}
