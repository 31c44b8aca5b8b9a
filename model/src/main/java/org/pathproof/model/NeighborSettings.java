package org.pathproof.model;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What the operator says about one neighbour.
 *
 * @param id what stands for it in a path feed
 * @param device the interface for probes, where the next hop alone does not tell
 * @param source the source address for probes of its family
 */
public record NeighborSettings(
    IpAddress address,
    int id,
    @Nullable Long asn,
    long preference,
    @Nullable Role role,
    @Nullable String device,
    @Nullable IpAddress source) {
  public static final long DEFAULT_PREFERENCE = 100;

  /** What the neighbour is to us. */
  public enum Role {
    PROVIDER,
    CUSTOMER,
    PEER,
    ROUTE_SERVER,
    RS_CLIENT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
