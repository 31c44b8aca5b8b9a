package org.pathproof.lab;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** The lab of {@code pathproof.clab.yml}, in the terms of its story. */
public final class Network implements LabNetwork {
  public static final String PREFIX4 = "203.0.113.0/24";
  public static final String PREFIX6 = "2001:db8:a::/48";
  public static final String AGENT_CONFIG = "/etc/pathproof/pathproof.yaml";

  private final Lab lab;

  public Network(Lab lab) {
    this.lab = lab;
  }

  /** What edge runs. All other routers are this machine's FRR. */
  public RouterSoftware software() {
    return lab.software();
  }

  public Node edge() {
    return lab.node("edge");
  }

  public Node origin() {
    return lab.node("origin");
  }

  public Node customer() {
    return lab.node("customer");
  }

  /** Upstream 1 is the preferred one. */
  public Node upstream(int number) {
    return lab.node("upstream" + number);
  }

  private static boolean isIpv6(String prefix) {
    return prefix.contains(":");
  }

  public static String family(String prefix) {
    return isIpv6(prefix) ? "ipv6" : "ipv4";
  }

  /** An upstream's address on its link to edge, in the family of a prefix. */
  public static String neighbor(int upstream, String prefix) {
    return isIpv6(prefix) ? "2001:db8:0:" + upstream + "::2" : "192.0.2." + (4 * upstream - 2);
  }

  /** Starts everything, and waits until all sessions are up and probes can get their replies. */
  public void boot() {
    lab.boot();
    for (String prefix :
        List.of(
            "192.0.2.0/30",
            "192.0.2.4/30",
            "2001:db8:0:1::/64",
            "2001:db8:0:2::/64",
            "198.51.100.0/24",
            "2001:db8:c::/48")) {
      Wait.until("origin has a route to " + prefix, () -> !kernelRoute(origin(), prefix).isEmpty());
    }
    awaitAgent();
    if (!software().isBird() && api("status").at("/routers/0/rtr").isObject()) {
      // FRR looks only every few seconds whether it has the feed, and matches no state until then.
      Wait.until(
          "FRR uses the feed",
          () -> bgpPaths(edge(), "198.51.100.0/24").path(0).has("rpkiValidationState"));
    }
  }

  /** Waits until the router and the agent have all their connections. */
  public void awaitAgent() {
    Wait.until(
        "the router has connected to the agent",
        () -> {
          JsonNode status = api("status");
          if (software().isBird() && status.at("/routers/0/bmp/messages").asInt() > 0) {
            restartUnreportedSessions();
          }
          return status.path("problems").isEmpty()
              && status.at("/routers/0/neighborsUp").asInt() >= 6;
        });
  }

  /** Has the agent read its configuration again, and waits until that is in force. */
  public void reloadAgent() {
    edge().run("pathproof reload");
  }

  /** BIRD 3.1.8 can leave out of BMP a session that the neighbour opened before BMP was up. */
  private void restartUnreportedSessions() {
    String established =
        edge()
            .run(
                "birdc show protocols all | awk '/^[a-z]/ { name = $1; up = /Established/ }"
                    + " up && /Neighbor address:/ { print name, $3 }'");
    List<String> reported =
        api("peers").findParents("peer").stream()
            .filter(peer -> peer.path("state").asText().equals("up"))
            .map(peer -> peer.path("peer").asText())
            .toList();
    established
        .lines()
        .map(line -> line.split(" ", -1))
        .filter(session -> !reported.contains(session[1]))
        .forEach(session -> edge().run("birdc restart " + session[0]));
  }

  @Override
  public Lab lab() {
    return lab;
  }

  @Override
  public String diagnosis() {
    return stateOfEdge() + lab.unsettledSessions();
  }

  private String stateOfEdge() {
    return edge()
        .attempt(
            "tail -n 40 /var/log/agent.log; pathproof status; pathproof peers; pathproof routes |"
                + " head -n 30; ip route; ip -6 route; "
                + (software().isBird()
                    ? "tail /var/log/bird.log; birdc show protocols; birdc show route table all"
                    : "vtysh -c 'show bgp summary' -c 'show bgp all'")
                + " | head -n 100")
        .output();
  }

  public static void configure(Node node, String... lines) {
    node.run(
        "vtysh -c configure"
            + Arrays.stream(lines).map(line -> " -c '" + line + "'").collect(Collectors.joining()));
  }

  private void configureOrigin(String prefix, String line) {
    configure(origin(), "router bgp", "address-family " + family(prefix), line);
  }

  /** Announces a prefix with the communities that name the validation server. */
  public void announceFlagged(String prefix) {
    configureOrigin(
        prefix, "network " + prefix + " route-map VALIDATOR" + (isIpv6(prefix) ? 6 : 4));
  }

  public void announcePlain(String prefix) {
    configureOrigin(prefix, "network " + prefix);
  }

  public void withdraw(String prefix) {
    if (origin().run("vtysh -c 'show running-config bgpd'").contains("network " + prefix)) {
      configureOrigin(prefix, "no network " + prefix);
    }
  }

  /** Joins the origin to an upstream, or cuts it off. */
  public void connectOrigin(int upstream, boolean connected) {
    String shutdown = connected ? "no neighbor %s shutdown" : "neighbor %s shutdown";
    configure(
        origin(),
        "router bgp",
        shutdown.formatted("192.0.2." + (9 + 4 * upstream)),
        shutdown.formatted("2001:db8:0:" + (3 + upstream) + "::1"));
  }

  /** Has an upstream drop traffic to these prefixes and no others, while BGP stays up. */
  public void blackhole(int upstream, String... prefixes) {
    upstream(upstream).run("blackhole " + String.join(" ", prefixes));
  }

  public JsonNode api(String route) {
    return edge().json("curl -sSg 'http://127.0.0.1:9323/api/v1/" + route + "'");
  }

  /** The agent's view of the path through an upstream; a missing node if it has none. */
  public JsonNode path(int upstream, String prefix) {
    return api("routes?prefix=" + prefix + "&peer=" + neighbor(upstream, prefix)).path(0);
  }

  public void awaitState(int upstream, String prefix, String state) {
    Wait.until(
        prefix + " through upstream " + upstream + " is " + state,
        () -> path(upstream, prefix).path("state").asText().equals(state));
  }

  /** The first entry of a node's kernel route for exactly this prefix; empty if there is none. */
  public static JsonNode kernelRoute(Node node, String prefix) {
    return node.json("ip -j " + (isIpv6(prefix) ? "-6" : "-4") + " route show exact " + prefix)
        .path(0);
  }

  /** The upstream to which edge's kernel sends a prefix; 0 for none. */
  public int forwardsVia(String prefix) {
    String device = kernelRoute(edge(), prefix).path("dev").asText();
    return device.startsWith("eth") ? Integer.parseInt(device.substring("eth".length())) : 0;
  }

  /** The command that shows edge's paths to a prefix, with their attributes. */
  public String showRoute(String prefix) {
    return software().isBird()
        ? "birdc show route " + prefix + " all"
        : "vtysh -c 'show bgp " + family(prefix) + " " + prefix + "'";
  }

  /** The paths of a node that runs FRR. */
  public static JsonNode bgpPaths(Node node, String prefix) {
    return node.json("vtysh -c 'show bgp " + family(prefix) + " " + prefix + " json'")
        .path("paths");
  }

  /** The upstream in the AS path that the customer has for a prefix; 0 if it has none. */
  public int exportedVia(String prefix) {
    String asPath = bgpPaths(customer(), prefix).at("/0/aspath/string").asText();
    return asPath.isEmpty() ? 0 : asPath.startsWith("65004 65003") ? 1 : 2;
  }

  /** Waits until both edge's kernel and its export use an upstream, or (with 0) none. */
  public void awaitRoutedVia(int upstream, String prefix) {
    Wait.until(
        prefix
            + (upstream == 0
                ? " leaves edge's kernel and its exports"
                : " is forwarded and exported through upstream " + upstream),
        () -> forwardsVia(prefix) == upstream && exportedVia(prefix) == upstream);
  }

  public static String ping(String prefix) {
    return isIpv6(prefix)
        ? "ping -c 1 -W 1 -I 2001:db8:c::1 2001:db8:a::1"
        : "ping -c 1 -W 1 -I 198.51.100.1 203.0.113.1";
  }

  public void awaitPing(String prefix) {
    Wait.until(
        "the customer reaches " + prefix, () -> customer().attempt(ping(prefix)).succeeded());
  }
}
