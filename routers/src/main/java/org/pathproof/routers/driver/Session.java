package org.pathproof.routers.driver;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;

/**
 * One BGP session, or a range of them.
 *
 * @param name what the router calls it
 * @param address null for a range, and for a session that is named by its interface
 * @param device the interface, if the configuration names one
 * @param adjacent false for iBGP and multihop, whose next hops are mostly on no link of the router
 */
public record Session(
    String name,
    @Nullable IpAddress address,
    @Nullable Long asn,
    @Nullable String device,
    NeighborSettings.@Nullable Role role,
    boolean adjacent,
    List<Import> imports) {

  /**
   * How the routes of one family come in.
   *
   * @param keepsRoutes they are kept as received, so that the policy can run on them again
   * @param policy the name of the route-map or filter, if there is one
   * @param preference the local preference that they get; null if it varies
   */
  public record Import(
      Family family,
      boolean keepsRoutes,
      @Nullable String policy,
      Calls calls,
      @Nullable Long preference) {}

  /** Which of the routes that an import policy accepts pass through pathproof's part. */
  public enum Calls {
    ALL,
    SOME,
    NONE
  }

  /** Null unless all its routes get the same local preference. */
  public @Nullable Long preference() {
    Set<@Nullable Long> all = new HashSet<>();
    imports.forEach(one -> all.add(one.preference()));
    return all.size() == 1 ? all.iterator().next() : null;
  }

  /** Routers state their own role (RFC 9234); ours is the neighbour's. */
  public static NeighborSettings.@Nullable Role roleOpposite(String ownRole) {
    return switch (ownRole.replace('_', '-')) {
      case "provider" -> NeighborSettings.Role.CUSTOMER;
      case "customer" -> NeighborSettings.Role.PROVIDER;
      case "peer" -> NeighborSettings.Role.PEER;
      case "rs-server" -> NeighborSettings.Role.RS_CLIENT;
      case "rs-client" -> NeighborSettings.Role.ROUTE_SERVER;
      default -> null;
    };
  }
}
