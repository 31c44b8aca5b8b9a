package org.pathproof.lab.demo;

import static org.pathproof.lab.AsNetwork.address;
import static org.pathproof.lab.AsNetwork.asn;

import com.fasterxml.jackson.databind.JsonNode;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.pathproof.lab.AsNetwork;
import org.pathproof.lab.LabException;
import org.pathproof.lab.LabNetwork;
import org.pathproof.lab.Network;
import org.pathproof.lab.Wait;

/**
 * An honest path, a false origin, and a path with two ASes that the traffic never crosses.
 *
 * <pre>
 *  9 - 8 - 7 - 6 - 1        1 collects; 3, 7 and 8 generate; 3 relays for 7 and 8
 *         / \      |        9 and 4 send traffic to 1
 *  13 - 12   3 --- 2
 *            |
 *            4
 * </pre>
 */
final class TracebackStory implements Story {
  private static final int VICTIM = 1;
  private static final int RELAY = 3;
  private static final List<Integer> GENERATORS = List.of(RELAY, 7, 8);
  private static final int ONE_IN = 4;
  private static final String PREFIX = AsNetwork.prefix(VICTIM);

  /** Well beyond what it takes to call an AS silent. */
  private static final int MESSAGES = 60;

  private final AsNetwork net = new AsNetwork("9-8-7-6-1 7-3-2-1 7-12-13 4-3");
  private final Narrator narrator;

  TracebackStory(Narrator narrator) {
    this.narrator = narrator;
  }

  @Override
  public LabNetwork network() {
    return net;
  }

  @Override
  public void tell() {
    boot();
    honestPath();
    falseOrigin();
    silentAses();
  }

  private void boot() {
    narrator.step(
        "Starting ten routers. AS65008, AS65007 and AS65003 sample 1 forwarded packet in "
            + ONE_IN
            + " (the default is 1 in 20,000). AS65003 also relays, and AS65001 collects for "
            + PREFIX
            + ".");
    for (int as : GENERATORS) {
      byte[] secret = new byte[32];
      new SecureRandom().nextBytes(secret);
      for (int holder : Set.copyOf(List.of(as, RELAY, VICTIM))) {
        net.node(holder).write("/etc/pathproof/" + as + ".key", HexFormat.of().formatHex(secret));
      }
    }
    String generator = "generator: {one-in: " + ONE_IN + ", key-file: %d.key%s}";
    for (int as : List.of(7, 8)) {
      addAgent(
          as,
          generator.formatted(
              as, ", relays: [{asn: " + asn(RELAY) + ", address: " + address(RELAY) + "}]"));
    }
    addAgent(
        RELAY,
        generator.formatted(RELAY, "") + ", relay: {peers: " + keys(List.of(7, 8), "") + "}");
    addAgent(
        VICTIM,
        "collector: {prefixes: ["
            + PREFIX
            + "], participants: "
            + keys(GENERATORS, ", one-in: " + ONE_IN)
            + "}");
    net.boot();
    Wait.until(
        "routing has settled",
        () -> hasPath(8, "65007 65006 65001") && net.forwardsVia(RELAY, PREFIX) == 2);
  }

  private void addAgent(int as, String roles) {
    net.addAgent(as, "traceback: {" + roles + "}", "", neighbor -> "");
  }

  private static String keys(List<Integer> ases, String more) {
    return ases.stream()
        .map(as -> "{asn: " + asn(as) + ", key-file: " + as + ".key" + more + "}")
        .collect(Collectors.joining(", ", "[", "]"));
  }

  private void honestPath() {
    narrator.step(
        "AS65009 sends traffic along 65008 65007 65006 65001. The reports agree with BGP, so there"
            + " is no alert. AS65006 does not take part, and is not blamed.");
    String as8 = "/root/children/0/children/0/children/0/messages";
    sendUntil(9, "AS65008 has reported often", tree -> tree.at(as8).asInt() >= MESSAGES);
    narrator.show(net.node(VICTIM), "pathproof traceback tree", "from AS65009");
    if (!tree().path("alerts").isEmpty()) {
      throw new LabException("the honest path should have raised no alert");
    }
  }

  private void falseOrigin() {
    narrator.step(
        "AS65013 originates the prefix, and AS65007 believes it. Neither the traffic nor the direct"
            + " reports arrive any more, but the copies through the relay do.");
    Network.configure(
        net.node(7),
        "route-map IN permit 10",
        "match peer " + address(12, 7),
        "set local-preference 200");
    net.node(13).run("ip address add " + address(VICTIM) + " dev lo");
    Network.configure(net.node(13), "router bgp", "address-family ipv4", "network " + PREFIX);
    Wait.until("AS65007 uses the false route", () -> net.forwardsVia(7, PREFIX) == 12);
    if (net.forwardsVia(RELAY, PREFIX) != 2) {
      throw new LabException("the relay should have kept the true route");
    }
    sendUntil(9, "the false origin is found", tree -> has(tree, "traceback-origin"));
    narrator.show(
        net.node(VICTIM),
        "pathproof explain " + PREFIX + " | grep ^Alert",
        "AS65013 is a false origin");
    Wait.until(
        "the incident is in the journal",
        () -> net.api(VICTIM, "incidents").toString().contains("AS65013"));
    narrator.show(net.node(VICTIM), "pathproof alerts", "AS65013");
  }

  private void silentAses() {
    narrator.step(
        "AS65003 claims the path 65003 65008 65007 65002 65001, but hands AS65004's traffic"
            + " straight to AS65002. The two ASes in between take part, yet never report on it.");
    Network.configure(net.node(13), "router bgp", "address-family ipv4", "no network " + PREFIX);
    Network.configure(
        net.node(RELAY),
        "ip prefix-list VICTIM permit " + PREFIX,
        "route-map IN permit 10",
        "match ip address prefix-list VICTIM",
        "set as-path prepend " + asn(8) + " " + asn(7));
    Wait.until("AS65003 has the longer path", () -> hasPath(RELAY, "65008 65007 65002 65001"));
    sendUntil(4, "the silence is found", tree -> has(tree, "traceback-silent"));
    narrator.show(
        net.node(VICTIM), "pathproof traceback tree", "no report from AS65008 and AS65007");
    narrator.step("The same tree for Graphviz, and the counters of the relay.");
    narrator.show(net.node(VICTIM), "pathproof traceback tree --dot", "digraph");
    narrator.show(net.node(RELAY), "pathproof status | grep ^Trace", "relay: ");
  }

  private void sendUntil(int from, String what, Predicate<JsonNode> done) {
    Wait.until(
        what,
        () -> {
          net.node(from)
              .attempt("ping -q -c 100 -i 0.005 -W 1 -I " + address(from) + " " + address(VICTIM));
          return done.test(tree());
        });
  }

  private boolean hasPath(int as, String path) {
    return net.api(as, "routes?view=post&prefix=" + PREFIX)
        .findValuesAsText("asPath")
        .contains(path);
  }

  private JsonNode tree() {
    return net.api(VICTIM, "traceback/tree");
  }

  private static boolean has(JsonNode tree, String kind) {
    return tree.path("alerts").findValuesAsText("kind").contains(kind);
  }
}
