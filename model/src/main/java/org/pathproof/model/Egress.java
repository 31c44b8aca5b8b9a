package org.pathproof.model;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The way out that a probe must take. Probes with an equal egress are interchangeable.
 *
 * @param nextHop the gateway, which must be on a connected link; its family may differ from the
 *     probe's (IPv4 over an IPv6 next hop)
 * @param linkAddress for a link-local next hop, our own address on that link, which tells the link
 * @param device the interface, where the operator named one
 * @param source the source address, where the operator named one; otherwise ours on that link
 * @param relayed the gateway is our own router, which sends the probe on; failing to reach it says
 *     nothing about the path
 */
public record Egress(
    IpAddress nextHop,
    @Nullable IpAddress linkAddress,
    @Nullable String device,
    @Nullable IpAddress source,
    boolean relayed) {
  public Egress(
      IpAddress nextHop,
      @Nullable IpAddress linkAddress,
      @Nullable String device,
      @Nullable IpAddress source) {
    this(nextHop, linkAddress, device, source, false);
  }

  public static Egress via(IpAddress nextHop) {
    return new Egress(nextHop, null, null, null);
  }

  public static Egress relayed(
      IpAddress router, @Nullable String device, @Nullable IpAddress source) {
    return new Egress(router, null, device, source, true);
  }

  // The generated ones are slow until they are fully compiled.
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof Egress that
            && nextHop.equals(that.nextHop)
            && Objects.equals(linkAddress, that.linkAddress)
            && Objects.equals(device, that.device)
            && Objects.equals(source, that.source)
            && relayed == that.relayed);
  }

  @Override
  public int hashCode() {
    return 31 * nextHop.hashCode()
        + Objects.hashCode(linkAddress)
        + Objects.hashCode(device)
        + Objects.hashCode(source);
  }

  @Override
  public String toString() {
    return "via "
        + nextHop
        + (device == null ? "" : " dev " + device)
        + (source == null ? "" : " from " + source);
  }
}
