package org.pathproof.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The attributes of a route. Many routes share one instance.
 *
 * @param origin the ORIGIN code: 0 IGP, 1 EGP, 2 incomplete
 * @param nextHop the global next hop, or the link-local one where there is no other; null if empty
 * @param med MULTI_EXIT_DISC, or {@link #ABSENT}
 * @param localPref LOCAL_PREF, or {@link #ABSENT}
 * @param others the remaining attributes in wire form, as a 4-byte-AS speaker would send them
 */
public record PathAttributes(
    int origin,
    AsPath asPath,
    @Nullable IpAddress nextHop,
    long med,
    long localPref,
    List<Integer> communities,
    List<LargeCommunity> largeCommunities,
    Bytes others) {
  public static final long ABSENT = -1;

  public PathAttributes {
    communities = List.copyOf(communities);
    largeCommunities = List.copyOf(largeCommunities);
  }

  public static PathAttributes of(AsPath asPath, @Nullable IpAddress nextHop) {
    return new PathAttributes(
        0, asPath, nextHop, ABSENT, ABSENT, List.of(), List.of(), Bytes.EMPTY);
  }

  public PathAttributes withAsPath(AsPath path) {
    return new PathAttributes(
        origin, path, nextHop, med, localPref, communities, largeCommunities, others);
  }

  public PathAttributes withLargeCommunities(List<LargeCommunity> large) {
    return new PathAttributes(origin, asPath, nextHop, med, localPref, communities, large, others);
  }
}
