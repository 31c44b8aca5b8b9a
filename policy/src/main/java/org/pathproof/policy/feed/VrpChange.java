package org.pathproof.policy.feed;

import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Prefix;
import org.pathproof.model.Vrp;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;

/**
 * How the real VRPs changed. It is worked out once, off the policy threads, for all routers.
 *
 * @param records those that came or went
 * @param roots their outermost prefixes, in order
 */
public record VrpChange(VrpSet before, VrpSet after, List<Vrp> records, List<Prefix> roots) {
  public static VrpChange between(VrpSet before, VrpSet after) {
    VrpDelta delta = before.changesTo(after);
    List<Vrp> records =
        Stream.concat(delta.announced().stream(), delta.withdrawn().stream()).toList();
    return new VrpChange(
        before, after, records, Prefix.outermost(records.stream().map(Vrp::prefix)));
  }

  public boolean covers(Prefix prefix) {
    int index = Collections.binarySearch(roots, prefix);
    return index >= 0 || (index < -1 && roots.get(-index - 2).contains(prefix));
  }

  /** Whether a router may now treat a route differently. Only a checked one can be held. */
  boolean matters(Prefix prefix, long origin, boolean checked) {
    OriginValidity was = before.validity(prefix, origin);
    OriginValidity is = after.validity(prefix, origin);
    return was != is && (checked || was == OriginValidity.INVALID || is == OriginValidity.INVALID);
  }
}
