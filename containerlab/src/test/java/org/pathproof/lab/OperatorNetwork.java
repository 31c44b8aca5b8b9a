package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.pathproof.testkit.Requirements;

/**
 * The lab of {@code operator/topology.clab.yml}. It is judged by the customer's packets, and by
 * what the neighbours hear.
 */
final class OperatorNetwork implements LabNetwork, AutoCloseable {
  static final List<Integer> UPSTREAMS = List.of(1, 2, 3);
  private static final Path FOLDER = Checkout.file("containerlab/src/test/resources/operator");
  private static final Pattern HOP =
      Pattern.compile("From (?:10\\.0\\.|2001:db8:0:)([123])[.:]+2 ");

  final List<String> targets;
  private final Lab lab;

  /** Nothing runs until {@link #boot}. Each upstream announces each target. */
  OperatorNetwork(RouterSoftware software, String steer, List<String> targets) {
    LabFixture.requireLab(software);
    Requirements.program("fping");
    this.targets = targets;
    lab = new Lab(Topology.read(FOLDER.resolve("topology.clab.yml")), software);
    edge().edit(AGENT_CONFIG, "steer: off", "steer: " + steer);
    edge()
        .edit(
            AGENT_CONFIG,
            "routers:",
            targets.stream()
                .map(
                    prefix ->
                        "  - {prefix: \"%s\", address: \"%s\"}\n".formatted(prefix, host(prefix)))
                .collect(Collectors.joining("", "targets:\n", "routers:")));
    UPSTREAMS.forEach(this::prepareUpstream);
  }

  /** So many IPv4 prefixes, and then so many IPv6 ones. */
  static List<String> prefixes(int ipv4, int ipv6) {
    return Stream.concat(
            IntStream.range(0, ipv4).mapToObj("100.64.%d.0/24"::formatted),
            IntStream.range(0, ipv6).mapToObj(i -> "2001:db8:%x::/48".formatted(0x100 + i)))
        .toList();
  }

  /** The first host of a prefix whose address ends in zero. */
  static String host(String prefix) {
    String address = prefix.replaceFirst("/.*", "");
    return address.endsWith("0") ? address.replaceFirst("0$", "1") : address + "1";
  }

  private void prepareUpstream(int number) {
    String networks =
        targets.stream()
            .map(
                prefix ->
                    " address-family %s unicast\n  network %s route-map ORIGIN\n exit-address-family\n"
                        .formatted(Network.family(prefix), prefix))
            .collect(Collectors.joining("", "router bgp 6501@\n", "exit\n"));
    try {
      upstream(number)
          .write(
              "/etc/frr/frr.conf",
              (Files.readString(FOLDER.resolve("upstream.conf")) + networks)
                  .replace("@", String.valueOf(number)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // Replies come back whatever BGP does, so that only the way out is tested.
    upstream(number)
        .run(
            """
            set -e
            ip address add 10.0.@.2/24 dev eth1; ip address add 2001:db8:0:@::2/64 dev eth1
            ip address add 10.1.@.1/24 dev eth2; ip address add 2001:db8:1:@::1/64 dev eth2
            ip route add default via 10.1.@.2; ip route add default via 2001:db8:1:@::2
            ip route add 198.51.100.1 via 10.0.@.1; ip route add 2001:db8:c::1 via 2001:db8:0:@::1
            """
                .replace("@", String.valueOf(number)));
    lab.node("internet")
        .run(
            """
            set -e
            ip address add 10.1.@.2/24 dev eth@; ip address add 2001:db8:1:@::2/64 dev eth@
            ip route add 10.0.@.0/24 via 10.1.@.1; ip route add 2001:db8:0:@::/64 via 2001:db8:1:@::1
            ip route replace default via 10.1.@.1; ip route replace default via 2001:db8:1:@::1
            """
                .replace("@", String.valueOf(number)));
  }

  /** As an operator would: the router runs first, and the agent's lines are added to it. */
  private void boot() {
    CompletableFuture<Void> others =
        CompletableFuture.runAsync(lab::boot, task -> new Thread(task).start());
    if (isBird()) {
      edge().run("pathproof router-config edge >/etc/pathproof/router.conf && start-bird");
    } else {
      edge().run("start-frr");
      applyRouterConfig();
    }
    edge().run("start-agent");
    others.join();
    awaitSettled();
  }

  void applyRouterConfig() {
    edge()
        .run(
            "pathproof router-config edge >/etc/pathproof/router.conf && "
                + (isBird() ? "birdc configure" : "vtysh -f /etc/pathproof/router.conf"));
  }

  void restartRouter() {
    String stop =
        "for file in %s; do pid=$(cat $file); kill -KILL $pid; while ps -o stat= -p $pid | grep -qv"
            + " Z; do sleep 0.05; done; done; ";
    edge()
        .run(
            isBird()
                ? stop.formatted("/run/bird.pid") + "start-bird"
                : "vtysh -c 'show running-config' | sed 1,3d >/etc/frr/frr.conf; "
                    + stop.formatted("/run/frr/*.pid")
                    + "start-frr");
  }

  /** Waits until all is as at the start: every path works, and upstream 1 has the traffic. */
  void awaitSettled() {
    Wait.until(
        "the agent has every path as valid, and no problem",
        () -> {
          JsonNode status = api("status");
          return status.at("/verdicts/valid").asInt() == UPSTREAMS.size() * targets.size()
              && status.at("/steering/wanted").asInt() == 0
              && status.path("problems").isEmpty();
        });
    awaitDelivered(targets);
    awaitExit(1, targets.get(0), targets.get(targets.size() - 1));
  }

  @Override
  public Lab lab() {
    return lab;
  }

  boolean isBird() {
    return lab.software().isBird();
  }

  Node edge() {
    return lab.node("edge");
  }

  Node core() {
    return lab.node("core");
  }

  Node customer() {
    return lab.node("customer");
  }

  Node upstream(int number) {
    return lab.node("upstream" + number);
  }

  static String neighbor(int upstream, String prefix) {
    return (prefix.contains(":") ? "2001:db8:0:%d::2" : "10.0.%d.2").formatted(upstream);
  }

  JsonNode api(String route) {
    return edge().json("curl -sSg -m 10 'http://127.0.0.1:9323/api/v1/" + route + "'");
  }

  void blackhole(int upstream, Collection<String> prefixes) {
    upstream(upstream).run("blackhole " + String.join(" ", prefixes));
  }

  void announce(int upstream, String prefix, boolean announced) {
    Network.configure(
        upstream(upstream),
        "router bgp",
        "address-family " + Network.family(prefix),
        announced ? "network " + prefix + " route-map ORIGIN" : "no network " + prefix);
  }

  /** Changes the local preference that edge gives an upstream's routes. */
  void prefer(int upstream, int preference) {
    if (isBird()) {
      edge()
          .run(
              "sed -i '/^filter from_upstream%d/s/pref = [0-9]*/pref = %d/' /etc/bird/bird.conf && birdc configure"
                  .formatted(upstream, preference));
    } else {
      Network.configure(
          edge(),
          "route-map FROM-UPSTREAM" + upstream + " permit 10",
          "set local-preference " + preference);
    }
  }

  /** Those of the prefixes from which one packet of the customer's gets an answer. */
  Set<String> delivered(Collection<String> prefixes) {
    Map<String, String> byHost =
        prefixes.stream().collect(Collectors.toMap(OperatorNetwork::host, prefix -> prefix));
    String script =
        Stream.of("198.51.100.1", "2001:db8:c::1")
            .map(
                source ->
                    "echo "
                        + String.join(
                            " ",
                            byHost.keySet().stream()
                                .filter(host -> host.contains(":") == source.contains(":"))
                                .toList())
                        + " | xargs -r fping -a -i 1 -r 0 -t 500 -S "
                        + source
                        + " 2>/dev/null &")
            .collect(Collectors.joining(" ", "", " wait"));
    return customer()
        .run(script)
        .lines()
        .map(byHost::get)
        .filter(Objects::nonNull)
        .collect(Collectors.toSet());
  }

  void awaitDelivered(Collection<String> prefixes) {
    if (!Wait.patientlyFor(() -> delivered(prefixes).containsAll(prefixes))) {
      assertThat(delivered(prefixes)).as("what the customer reaches").containsAll(prefixes);
    }
  }

  /** The upstream to which the customer's packets for a prefix are handed; 0 for none. */
  int exit(String prefix) {
    Matcher hop =
        HOP.matcher(
            customer()
                .attempt(
                    "ping -n -c 1 -W 0.5 -t 3 -I "
                        + (prefix.contains(":") ? "2001:db8:c::1 " : "198.51.100.1 ")
                        + host(prefix))
                .output());
    return hop.find() ? Integer.parseInt(hop.group(1)) : 0;
  }

  void awaitExit(int upstream, String... prefixes) {
    for (String prefix : prefixes) {
      Wait.until(
          "the customer's packets for " + prefix + " leave by upstream " + upstream,
          () -> exit(prefix) == upstream);
    }
  }

  /**
   * The Internet's prefixes that an upstream has ever heard from edge, however briefly. Plain BGP
   * sends it none.
   */
  List<String> leaks() {
    return UPSTREAMS.stream()
        .flatMap(
            number ->
                upstream(number)
                    .attempt(
                        "grep -E 'rcvd (UPDATE about )?(100\\.64\\.|2001:db8:1..:)'"
                            + " /var/log/frr/heard.log | grep -v withdrawn")
                    .output()
                    .lines())
        .toList();
  }

  /** How many updates edge has sent its neighbours. */
  long updatesHeard() {
    return Stream.concat(Stream.of(core()), UPSTREAMS.stream().map(this::upstream))
        .flatMap(
            node ->
                node.json("vtysh -c 'show bgp neighbors json'").findValues("updatesRecv").stream())
        .mapToLong(JsonNode::asLong)
        .sum();
  }

  /**
   * Waits until the agent has sent so many more probes for each path, which is time enough for it
   * to act.
   */
  void awaitProbes(int rounds) {
    long goal =
        api("status").at("/prober/sent").asLong()
            + (long) rounds * UPSTREAMS.size() * targets.size();
    Wait.until(
        "the agent has probed again", () -> api("status").at("/prober/sent").asLong() >= goal);
  }

  void awaitProblem(String text) {
    Wait.until(
        "the agent has a problem with '" + text + "'",
        () -> api("status").path("problems").toString().contains(text));
  }

  void awaitSteered(int prefixes) {
    Wait.until(
        "the agent has seen " + prefixes + " prefixes move",
        () -> api("status").path("steered").asInt() == prefixes);
  }

  void signalAgent(String signal) {
    edge().run("kill -" + signal + " $(cat /run/agent.pid)");
  }

  @Override
  public String diagnosis() {
    return edge()
            .attempt(
                "tail -n 25 /var/log/agent.log; timeout 10 pathproof status; timeout 10 pathproof"
                    + " routes | head -n 30; for family in -4 -6; do ip $family rule; ip $family"
                    + " neigh; ip $family route show table all | grep -v table.local | grep -e 100:"
                    + " -e 64.0; done;  "
                    + (isBird()
                        ? "birdc show protocols; birdc show route"
                        : "vtysh -c 'show bgp all'")
                    + " | head -n 70")
            .output()
        + lab.unsettledSessions();
  }

  void bootOrExplain() {
    try {
      boot();
    } catch (LabException | AssertionError e) {
      throw explained(e);
    }
  }

  private AssertionError explained(Throwable failure) {
    return new AssertionError(
        lab.software() + ": " + failure.getMessage() + "\n\n" + diagnosis(), failure);
  }

  /** Runs a test, which fails with edge's state, and removes the lab. */
  void test(Runnable test) {
    try {
      boot();
      test.run();
      assertThat(leaks()).as("what the upstreams heard").isEmpty();
    } catch (LabException | AssertionError e) {
      throw explained(e);
    } finally {
      close();
    }
  }

  @Override
  public void close() {
    lab.close();
  }
}
