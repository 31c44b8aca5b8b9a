package org.pathproof.model;

import java.util.List;
import java.util.Objects;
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

  private static final int ATOMIC_AGGREGATE = 6;
  private static final int AGGREGATOR = 7;
  private static final int ORIGINATOR_ID = 9;
  private static final int EXTENDED_LENGTH = 0x10;

  public PathAttributes {
    communities = List.copyOf(communities);
    largeCommunities = List.copyOf(largeCommunities);
  }

  public static PathAttributes of(AsPath asPath, @Nullable IpAddress nextHop) {
    return new PathAttributes(
        0, asPath, nextHop, ABSENT, ABSENT, List.of(), List.of(), Bytes.EMPTY);
  }

  /** Whether ATOMIC_AGGREGATE, AGGREGATOR or a final AS_SET says that it stands for others. */
  public boolean isAggregate() {
    return hasOther(ATOMIC_AGGREGATE)
        || hasOther(AGGREGATOR)
        || asPath.origin(0) == AsPath.NO_ORIGIN;
  }

  /** Whether a route reflector has passed it on from another iBGP speaker. */
  public boolean isReflected() {
    return hasOther(ORIGINATOR_ID);
  }

  private boolean hasOther(int code) {
    for (int at = 0; at + 2 < others.size(); ) {
      if (others.unsignedAt(at + 1) == code) {
        return true;
      }
      boolean extended = (others.unsignedAt(at) & EXTENDED_LENGTH) != 0;
      at +=
          extended
              ? 4 + (others.unsignedAt(at + 2) << 8 | others.unsignedAt(at + 3))
              : 3 + others.unsignedAt(at + 2);
    }
    return false;
  }

  public PathAttributes withAsPath(AsPath path) {
    return new PathAttributes(
        origin, path, nextHop, med, localPref, communities, largeCommunities, others);
  }

  public PathAttributes withLargeCommunities(List<LargeCommunity> large) {
    return new PathAttributes(origin, asPath, nextHop, med, localPref, communities, large, others);
  }

  // These two run for every route, and the generated ones are slow until they are fully compiled.

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof PathAttributes that
            && origin == that.origin
            && med == that.med
            && localPref == that.localPref
            && asPath.equals(that.asPath)
            && Objects.equals(nextHop, that.nextHop)
            && communities.equals(that.communities)
            && largeCommunities.equals(that.largeCommunities)
            && others.equals(that.others));
  }

  @Override
  public int hashCode() {
    int hash =
        31 * (31 * asPath.hashCode() + Objects.hashCode(nextHop))
            + Long.hashCode(31 * (31 * med + localPref) + origin);
    return 31 * (31 * (31 * hash + communities.hashCode()) + largeCommunities.hashCode())
        + others.hashCode();
  }
}
