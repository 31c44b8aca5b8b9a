package org.pathproof.agent.routerconfig;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.ConfigException;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/**
 * Shell commands that let an agent on another host probe through each of the router's next hops.
 */
public final class RelayScripts {
  /** Tables from this number on, and this rule priority, are used on the router. */
  private static final int FIRST_TABLE = 17_100;

  private static final int PRIORITY = 170;
  private static final int VXLAN_PORT = 4789;

  private final RouterConfig router;
  private final Config config;
  private final StringBuilder text = new StringBuilder("#!/bin/sh\n");

  private RelayScripts(Config config, RouterConfig router) {
    if (router.relays().isEmpty()) {
      throw new ConfigException(
          "router '"
              + router.name()
              + "' has no egress.next-hops, which only an agent on another host needs");
    }
    this.config = config;
    this.router = router;
  }

  /** To run on the router. It can be run again, and must be after a reboot. */
  public static String forRouter(Config config, RouterConfig router) {
    RelayScripts script = new RelayScripts(config, router);
    script.line(
        "# pathproof: run on router "
            + router.name()
            + ". Sends each of the agent's probes to its own next hop.");
    script.line("set -e");
    script.tunnels(true);
    script.rules();
    return script.text.toString();
  }

  /** To run on the agent's host. */
  public static String forAgent(Config config, RouterConfig router) {
    RelayScripts script = new RelayScripts(config, router);
    script.line(
        "# pathproof: run on the agent's host. Makes its tunnels and source addresses for router "
            + router.name()
            + ".");
    script.line("set -e");
    script.tunnels(false);
    router.relays().stream()
        .map(relay -> relay.egress().source())
        .filter(Objects::nonNull)
        .distinct()
        .forEach(script::source);
    return script.text.toString();
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  private void source(IpAddress source) {
    line(
        "ip -o address show to " + source + " | grep -q . || ip address add " + source + " dev lo");
  }

  private IpAddress agentAddress() {
    RouterConfig.Bgp bgp = router.bgp();
    return bgp != null ? bgp.local() : RouterConfigs.agentAddress(config.bmp().listen(), router);
  }

  private void tunnels(boolean onRouter) {
    Set<Integer> made = new HashSet<>();
    for (RouterConfig.Relay relay : router.relays()) {
      if (relay.vni() == null || !made.add(relay.vni())) {
        continue;
      }
      String device = requireNonNull(relay.egress().device());
      line("ip link delete " + device + " 2>/dev/null || true");
      line(
          "ip link add %s type vxlan id %d local %s remote %s dstport %d"
              .formatted(
                  device,
                  relay.vni(),
                  onRouter ? router.address() : agentAddress(),
                  onRouter ? agentAddress() : router.address(),
                  VXLAN_PORT));
      line(
          "sysctl -qw net.ipv4.conf."
              + device
              + ".rp_filter=0 net.ipv6.conf."
              + device
              + ".accept_dad=0");
      if (onRouter) {
        line("ip address add " + RouterConfig.Relay.TUNNEL_GATEWAY + "/64 dev " + device);
      }
      line("ip link set " + device + " up");
    }
  }

  private void rules() {
    for (String ip : List.of("ip -4", "ip -6")) {
      line(
          "while "
              + ip
              + " rule delete priority "
              + PRIORITY
              + " protocol 170 2>/dev/null; do :; done");
    }
    int table = FIRST_TABLE;
    for (RouterConfig.Relay relay : router.relays()) {
      String ip = relay.nextHop().family() == Family.IPV4 ? "ip -4" : "ip -6";
      String rule =
          ip
              + " rule add priority "
              + PRIORITY
              + " protocol 170 "
              + (relay.vni() != null
                  ? "iif " + relay.egress().device()
                  : "from " + relay.egress().source());
      line(ip + " route replace default via " + relay.nextHop() + " table " + table);
      line(rule + " table " + table++);
      // If the link goes, the probe must not take the router's best path instead.
      line(rule + " unreachable");
    }
  }
}
