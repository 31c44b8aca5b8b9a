package org.pathproof.agent.config;

import java.net.InetSocketAddress;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.bmp.AddPathMode;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.NeighborSettings;
import org.pathproof.rtr.RtrSettings;

/**
 * One router.
 *
 * @param address where its connections come from
 * @param rtr null if it is told nothing
 */
public record RouterConfig(
    String name,
    Kind kind,
    @Nullable RouterVersion version,
    long asn,
    IpAddress address,
    AddPathMode addPath,
    @Nullable Rtr rtr,
    Map<IpAddress, NeighborSettings> neighbors) {

  /** The router's software. */
  public enum Kind {
    FRR,
    OTHER
  }

  /** The router's feed. */
  public record Rtr(InetSocketAddress listen, RtrSettings settings) {}
}
