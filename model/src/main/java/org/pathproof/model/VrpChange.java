package org.pathproof.model;

/**
 * How the real VRPs changed. It is worked out once, off the policy threads, for all routers.
 *
 * @param records those that came or went
 */
public record VrpChange(VrpSet before, VrpSet after, VrpSet records) {
  public static VrpChange between(VrpSet before, VrpSet after) {
    return new VrpChange(before, after, before.symmetricDifference(after));
  }

  public boolean covers(Prefix prefix) {
    return !records.covering(prefix).isEmpty();
  }

  /** Whether a router may now treat a route differently. Only a checked one can be held. */
  public boolean matters(Prefix prefix, long origin, boolean checked) {
    OriginValidity was = before.validity(prefix, origin);
    OriginValidity is = after.validity(prefix, origin);
    return was != is && (checked || was == OriginValidity.INVALID || is == OriginValidity.INVALID);
  }
}
