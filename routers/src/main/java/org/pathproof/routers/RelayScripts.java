package org.pathproof.routers;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterConfig.Relay;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.routers.driver.Listening;

/**
 * Shell commands that let an agent on another host probe through each of the router's next hops.
 * The router gets the addresses that the agent sends to last of all: while its rules are missing,
 * so are they, and the agent sees a local error.
 */
public final class RelayScripts {
  /** Tables from this number on are used on the router. */
  private static final int FIRST_TABLE = 17_100;

  private static final String RULE = "priority 170 protocol 170";
  private static final String GUARD = "priority 169 protocol 170";
  private static final int VXLAN_PORT = 4789;

  private final RouterConfig router;
  private final IpAddress agent;
  private final StringBuilder text = new StringBuilder();

  private RelayScripts(Config config, RouterConfig router, String where) {
    if (router.relays().isEmpty()) {
      throw new ConfigException(
          "router '%s' has no egress.next-hops, which only an agent on another host needs"
              .formatted(router.name()));
    }
    this.router = router;
    RouterConfig.Bgp bgp = router.bgp();
    IpAddress bmp = IpAddress.of(config.bmp().listen().getAddress());
    agent = bgp != null ? bgp.local() : Listening.agentAddress(config.bmp().listen(), router);
    for (Relay relay : router.relays()) {
      IpAddress source = relay.egress().source();
      if (relay.vni() == null && (agent.equals(source) || bmp.equals(source))) {
        throw new ConfigException(
            "the router would send everything from %s, the agent's own address, to %s; give that next hop a spare source"
                .formatted(source, relay.nextHop()));
      }
      if (relay.vni() != null
          && (agent.isLoopback() || agent.family() != router.address().family())) {
        throw new ConfigException(
            "no tunnel can join %s and %s; set bgp.local or bmp.listen to an address that the router reaches"
                .formatted(agent, router.address()));
      }
    }
    line("#!/bin/sh");
    line("# pathproof: the way out for probes through router " + router.name() + ".");
    line("# Run as root on " + where + ", at every boot. It can be run again.");
    line("set -e");
    line("link_to() { ip -o route get \"$1\" | sed 's/.* dev \\([^ ]*\\).*/\\1/'; }");
    line("has() { ip -o address show to \"$1\" | grep -q .; }");
  }

  /** To run on the router. */
  public static String forRouter(Config config, RouterConfig router) {
    RelayScripts script = new RelayScripts(config, router, "the router");
    script.refuseReversePathFilters();
    script.rules();
    script.tunnels(router.address(), script.agent, true);
    script.addresses(
        router.relays().stream()
            .filter(relay -> relay.vni() == null)
            .map(relay -> relay.egress().nextHop()),
        script.agent);
    script.line(
        "# Linux deletes a route when its link is set down. With 'watch', stay and put it back.");
    script.line(
        "[ \"${1:-}\" != watch ] || ip -o monitor link address | while read -r _; do routes"
            + " 2>/dev/null || true; done");
    return script.text.toString();
  }

  /** To run on the agent's host. */
  public static String forAgent(Config config, RouterConfig router) {
    RelayScripts script = new RelayScripts(config, router, "the agent's host");
    script.tunnels(script.agent, router.address(), false);
    script.addresses(
        router.relays().stream().map(relay -> relay.egress().source()).filter(Objects::nonNull),
        router.address());
    return script.text.toString();
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  /** The agent cannot see the router's filter, and would blame the path for what it drops. */
  private void refuseReversePathFilters() {
    List<IpAddress> nextHops =
        router.relays().stream()
            .map(Relay::nextHop)
            .filter(hop -> hop.family() == Family.IPV4)
            .toList();
    if (nextHops.isEmpty()) {
      return;
    }
    line("unfiltered() {");
    line("  [ \"$(cat \"/proc/sys/net/ipv4/conf/$1/rp_filter\")\" = 0 ] ||");
    line(
        "    { echo \"rp_filter would drop probes or replies; set it to 0 for '$1'\" >&2; exit 1;"
            + " }");
    line("}");
    line("unfiltered all");
    nextHops.forEach(hop -> line("unfiltered \"$(link_to " + hop + ")\""));
  }

  private void rules() {
    // Tunnels come first, since their probes may have any source.
    List<Relay> relays =
        router.relays().stream()
            .sorted(Comparator.comparing(relay -> relay.vni() == null))
            .toList();
    line(
        "forget() { for v in -4 -6; do while ip $v rule delete \"$@\" 2>/dev/null; do :; done;"
            + " done; }");
    line("# While the rules change, probes are dropped rather than sent the wrong way.");
    line("trap 'forget " + GUARD + "' EXIT");
    line("forget " + GUARD);
    relays.forEach(relay -> rule(relay, GUARD, "blackhole"));
    line("routes() {");
    for (int i = 0; i < relays.size(); i++) {
      Relay relay = relays.get(i);
      line(
          "  "
              + ip(relay)
              + " route replace default via "
              + relay.nextHop()
              + " table "
              + (FIRST_TABLE + i));
    }
    line("}");
    line("routes");
    line("forget " + RULE);
    for (int i = 0; i < relays.size(); i++) {
      rule(relays.get(i), RULE, "table " + (FIRST_TABLE + i));
      // If the link goes, the probe must not take the router's best path instead.
      rule(relays.get(i), RULE, "unreachable");
    }
    line("forget " + GUARD);
  }

  private void rule(Relay relay, String kind, String action) {
    String selector =
        relay.vni() != null ? "iif " + relay.egress().device() : "from " + relay.egress().source();
    line(String.join(" ", ip(relay), "rule add", kind, selector, action));
  }

  private static String ip(Relay relay) {
    return relay.nextHop().family() == Family.IPV4 ? "ip -4" : "ip -6";
  }

  private void tunnels(IpAddress local, IpAddress remote, boolean onRouter) {
    for (int vni :
        router.relays().stream().map(Relay::vni).filter(Objects::nonNull).distinct().toList()) {
      String device = Relay.tunnelName(vni);
      // A fixed MAC address keeps the other end's neighbour entry good when this end is made anew.
      String mac = onRouter ? "02:70:70:00:00:01" : "02:70:70:00:00:02";
      line("ip link delete " + device + " 2>/dev/null || true");
      line(
          "ip link add %s address %s type vxlan id %d local %s remote %s dstport %d nolearning"
              .formatted(device, mac, vni, local, remote, VXLAN_PORT));
      line(
          "sysctl -qw net.ipv4.conf.@.rp_filter=0 net.ipv6.conf.@.disable_ipv6=0 net.ipv6.conf.@.accept_dad=0"
              .replace("@", device));
      if (onRouter) {
        line("ip address add " + Relay.TUNNEL_GATEWAY + "/64 dev " + device);
      }
      line("ip link set " + device + " up");
    }
  }

  /** An IPv6 address is added as deprecated, so that no other traffic takes it as its source. */
  private void addresses(Stream<IpAddress> addresses, IpAddress otherEnd) {
    addresses
        .distinct()
        .forEach(
            address ->
                line(
                    "has %s || ip address add %s dev \"$(link_to %s)\"%s"
                        .formatted(
                            address,
                            address,
                            otherEnd,
                            address.family() == Family.IPV6 ? " nodad preferred_lft 0" : "")));
  }
}
