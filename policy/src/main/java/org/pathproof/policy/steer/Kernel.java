package org.pathproof.policy.steer;

import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** The router's forwarding table, where that is on this host. No call waits. */
public interface Kernel {
  /** For a router on another host. */
  Kernel ELSEWHERE = new Kernel() {};

  /** The ways by which a route sends its traffic. */
  interface Hops {
    boolean include(Egress egress);
  }

  /**
   * Null unless the kernel is seen to have a route for exactly this prefix.
   *
   * @param hint an address that the route is likely to carry
   * @param longestMatch the length of the router's route to an address, for where the kernel does
   *     not tell it
   * @param steered with what the agent has steered here; otherwise the router's own choice
   */
  default @Nullable Hops lookUp(
      Prefix prefix,
      @Nullable IpAddress hint,
      ToIntFunction<IpAddress> longestMatch,
      boolean steered) {
    return null;
  }

  /**
   * Call it every second: steering here ends by itself otherwise. Returns why it cannot be done, or
   * null.
   */
  default @Nullable String keepUp(boolean steers) {
    return steers ? "the router is on another host; use 'steer: bgp'" : null;
  }

  /** Returns what went wrong, or null. */
  default @Nullable String steer(Prefix prefix, Egress egress) {
    return keepUp(true);
  }

  default void release(Prefix prefix) {}
}
