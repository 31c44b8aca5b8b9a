package org.pathproof.config;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** Reads a router's {@code egress} section, for an agent on another host. */
final class RelayLoader {
  private RelayLoader() {}

  static List<RouterConfig.Relay> load(Setting egress, IpAddress routerAddress) {
    egress.withKeys("via", "next-hops");
    Map<Family, IpAddress> gateways = new EnumMap<>(Family.class);
    for (Setting item : egress.get("via").items()) {
      IpAddress gateway = item.required("10.0.0.1", IpAddress::parse);
      if (!gateway.isOrdinaryUnicast()) {
        throw item.error(gateway + " is not in the subnet of a link; use an address that is");
      }
      if (gateways.put(gateway.family(), gateway) != null) {
        throw item.error("a second " + gateway.family() + " address; keep one of each family");
      }
    }
    List<RouterConfig.Relay> relays = new ArrayList<>();
    for (Setting item : egress.get("next-hops").items()) {
      RouterConfig.Relay relay = relay(item, gateways);
      IpAddress source = relay.egress().source();
      if (source != null
          && (!source.isOrdinaryUnicast()
              || source.equals(routerAddress)
              || gateways.containsValue(source))) {
        throw item.get("source")
            .error(source + " cannot be the agent's; use a spare address that replies can reach");
      }
      for (RouterConfig.Relay other : relays) {
        if (other.nextHop().equals(relay.nextHop())) {
          throw item.get("address").error(relay.nextHop() + " is listed twice; keep one");
        }
        if (other.nextHop().family() == relay.nextHop().family() && clash(relay, other)) {
          throw item.error(
              "the router could not tell these probes from those for "
                  + other.nextHop()
                  + "; give each its own source or vxlan");
        }
      }
      relays.add(relay);
    }
    return List.copyOf(relays);
  }

  /** Two routers that shared a way out would be credited with each other's results. */
  static void requireApart(Setting egress, RouterConfig router, RouterConfig other) {
    for (RouterConfig.Relay ours : router.relays()) {
      for (RouterConfig.Relay theirs : other.relays()) {
        if (ours.vni() != null && ours.vni().equals(theirs.vni())) {
          throw egress.error(
              "router '%s' also has vxlan %d; give each tunnel its own number"
                  .formatted(other.name(), ours.vni()));
        }
        if (ours.vni() == null && ours.egress().nextHop().equals(theirs.egress().nextHop())) {
          throw egress.error(
              "router '%s' is also reached via %s; give each router its own address"
                  .formatted(other.name(), ours.egress().nextHop()));
        }
      }
    }
  }

  private static boolean clash(RouterConfig.Relay one, RouterConfig.Relay other) {
    return (one.vni() != null && other.vni() != null)
        ? one.vni().equals(other.vni())
        : one.egress().source() != null && one.egress().source().equals(other.egress().source());
  }

  private static RouterConfig.Relay relay(Setting item, Map<Family, IpAddress> gateways) {
    item.withKeys("address", "source", "vxlan");
    IpAddress nextHop = item.get("address").required("192.0.2.2", IpAddress::parse);
    if (!nextHop.isOrdinaryUnicast()) {
      throw item.get("address")
          .error(
              nextHop + " cannot be reached from another host; use the next hop's global address");
    }
    IpAddress source = item.get("source").optional(IpAddress::parse);
    if (source != null && source.family() != nextHop.family()) {
      throw item.get("source")
          .error("must be an " + nextHop.family() + " address, like the next hop");
    }
    Integer vni = item.get("vxlan").optional(Values.integer(1, 0xffffff));
    if (vni != null) {
      return new RouterConfig.Relay(
          nextHop,
          vni,
          Egress.relayed(
              RouterConfig.Relay.TUNNEL_GATEWAY, RouterConfig.Relay.tunnelName(vni), source));
    }
    IpAddress gateway = gateways.get(nextHop.family());
    if (source == null) {
      throw item.error(
          "add 'source: ADDRESS' or 'vxlan: NUMBER', by which the router knows where to send the"
              + " probes");
    }
    if (gateway == null) {
      throw item.error(
          "add to egress.via a spare "
              + nextHop.family()
              + " address for the router, on its link to the agent");
    }
    return new RouterConfig.Relay(nextHop, null, Egress.relayed(gateway, null, source));
  }
}
