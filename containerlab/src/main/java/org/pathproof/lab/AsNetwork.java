package org.pathproof.lab;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A lab of any shape, with one FRR router for each AS, numbered 1 to 254.
 *
 * <p>AS n is the node {@code asN}. It has the number 65000 + n, and announces 198.18.n.0/24 with
 * its own address 198.18.n.1 in it. Every router gives transit to all its neighbours.
 */
public final class AsNetwork implements LabNetwork, AutoCloseable {
  private final Map<Integer, Set<Integer>> neighbors = new TreeMap<>();
  private final Set<Integer> withAgent = new TreeSet<>();
  private final Lab lab;

  /** {@code chains} are like {@code "1-2-3 2-4"}. Nothing runs until {@link #boot}. */
  public AsNetwork(String chains) {
    List<Topology.Link> links = new ArrayList<>();
    for (String chain : chains.split(" ", -1)) {
      int[] ases = Arrays.stream(chain.split("-", -1)).mapToInt(Integer::parseInt).toArray();
      for (int i = 1; i < ases.length; i++) {
        neighbors.computeIfAbsent(ases[i], as -> new TreeSet<>()).add(ases[i - 1]);
        neighbors.computeIfAbsent(ases[i - 1], as -> new TreeSet<>()).add(ases[i]);
        links.add(
            new Topology.Link(name(ases[i]), name(ases[i - 1]), name(ases[i - 1]), name(ases[i])));
      }
    }
    lab = new Lab(Topology.bare(neighbors.keySet().stream().map(AsNetwork::name).toList(), links));
  }

  /** Also the name of the interface that leads to that AS. */
  public static String name(int as) {
    return "as" + as;
  }

  public static long asn(int as) {
    return 65_000L + as;
  }

  public static String prefix(int as) {
    return "198.18." + as + ".0/24";
  }

  public static String address(int as) {
    return "198.18." + as + ".1";
  }

  /** An AS's address on its link to another. */
  public static String address(int as, int toward) {
    return "10." + Math.min(as, toward) + "." + Math.max(as, toward) + "." + (as < toward ? 1 : 2);
  }

  @Override
  public Lab lab() {
    return lab;
  }

  public Node node(int as) {
    return lab.node(name(as));
  }

  public Set<Integer> neighbors(int as) {
    return Collections.unmodifiableSet(requireNonNull(neighbors.get(as)));
  }

  /**
   * Gives an AS an agent that does not probe.
   *
   * @param sections further top-level YAML
   * @param routerKeys further keys of its router, each with a leading comma
   * @param neighborKeys the same for each neighbour
   */
  public void addAgent(
      int as, String sections, String routerKeys, Function<Integer, String> neighborKeys) {
    String listed =
        neighbors(as).stream()
            .map(
                other ->
                    "{address: "
                        + address(other, as)
                        + ", asn: "
                        + asn(other)
                        + neighborKeys.apply(other)
                        + "}")
            .collect(Collectors.joining(", "));
    node(as)
        .write(
            Network.AGENT_CONFIG,
            """
            probe: {enabled: false}
            %s
            routers:
              - {name: %s, kind: frr, asn: %d, address: 127.0.0.1, neighbors: [%s]%s}
            """
                .formatted(sections, name(as), asn(as), listed, routerKeys));
    withAgent.add(as);
  }

  /** Starts everything, and waits until every AS has a route to every other. */
  public void boot() {
    Lab.inParallel(neighbors.keySet(), this::start);
    for (int as : neighbors.keySet()) {
      Wait.until(
          name(as) + " has all routes",
          Duration.ofMinutes(2),
          () ->
              node(as).run("ip route show root 198.18.0.0/16 proto bgp").lines().count()
                  == neighbors.size() - 1);
    }
    for (int as : withAgent) {
      Wait.until(
          name(as) + " has connected to its agent",
          () -> api(as, "status").at("/routers/0/routes").asInt() >= neighbors.size() - 1);
    }
  }

  private void start(int as) {
    Node node = node(as);
    node.write("/etc/frr/frr.conf", routerConfig(as));
    node.run(
        "sysctl -qw net.ipv4.ip_forward=1 && ip address add "
            + address(as)
            + "/32 dev lo"
            + neighbors(as).stream()
                .map(other -> " && ip address add " + address(as, other) + "/30 dev " + name(other))
                .collect(Collectors.joining()));
    node.run(withAgent.contains(as) ? "start-edge " + name(as) : "start-frr");
  }

  /** The route-maps {@code IN} and {@code OUT} apply to all neighbours. */
  private String routerConfig(int as) {
    String sessions =
        neighbors(as).stream()
            .map(
                other ->
                    """
                     neighbor %1$s remote-as %2$d
                     neighbor %1$s timers connect 1
                     neighbor %1$s route-map IN in
                     neighbor %1$s route-map OUT out
                    """
                        .formatted(address(other, as), asn(other)))
            .collect(Collectors.joining());
    return """
    bgp route-map delay-timer 1
    route-map IN permit 100
    %s
    exit
    route-map OUT permit 100
    exit
    route-map SOURCE permit 100
     set src %s
    exit
    ip protocol bgp route-map SOURCE
    router bgp %d
     bgp router-id %2$s
     timers bgp 5 20
     no bgp ebgp-requires-policy
     no bgp network import-check
     coalesce-time 0
     network %s
    %sexit
    """
        .formatted(
            withAgent.contains(as) ? " call PATHPROOF" : "!",
            address(as),
            asn(as),
            prefix(as),
            sessions);
  }

  public JsonNode api(int as, String route) {
    return node(as).json("curl -sSg 'http://127.0.0.1:9323/api/v1/" + route + "'");
  }

  /** The neighbour to which an AS's kernel sends a prefix; 0 for none. */
  public int forwardsVia(int as, String prefix) {
    String device = Network.kernelRoute(node(as), prefix).path("dev").asText();
    return device.startsWith("as") ? Integer.parseInt(device.substring("as".length())) : 0;
  }

  @Override
  public String diagnosis() {
    return withAgent.stream()
        .map(
            as ->
                "--- "
                    + name(as)
                    + "\n"
                    + node(as)
                        .attempt(
                            "tail -n 15 /var/log/agent.log; pathproof status; pathproof routes")
                        .output())
        .collect(Collectors.joining("\n", "", lab.unsettledSessions()));
  }

  @Override
  public void close() {
    lab.close();
  }
}
