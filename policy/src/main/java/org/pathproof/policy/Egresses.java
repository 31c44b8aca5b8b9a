package org.pathproof.policy;

import static java.util.Objects.requireNonNull;

import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.table.Route;

/** Works out the way that a route's probe must leave. */
final class Egresses {
  private Egresses() {}

  static Egress of(Route route, PolicySettings policy) {
    IpAddress nextHop = requireNonNull(route.attributes().nextHop());
    Egress relay = policy.relays().get(nextHop);
    if (relay != null && nextHop.family() == route.prefix().family()) {
      return relay;
    }
    IpAddress linkAddress = nextHop.isLinkLocal() ? route.neighbor().localAddress() : null;
    NeighborSettings settings = policy.neighbors().get(route.neighbor().peer().address());
    if (settings == null) {
      return new Egress(nextHop, linkAddress, null, null);
    }
    IpAddress source = settings.source();
    return new Egress(
        nextHop,
        linkAddress,
        settings.device(),
        source != null && source.family() == route.prefix().family() ? source : null);
  }
}
