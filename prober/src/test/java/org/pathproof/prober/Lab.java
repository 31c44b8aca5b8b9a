package org.pathproof.prober;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeResult.Outcome;
import org.pathproof.model.ProbeTarget;

/**
 * An agent with two next hops. "good" holds the validators and "hole" drops everything. The agent's
 * own default route is through "good", so a probe that strays from its egress gets an answer.
 */
final class Lab implements AutoCloseable {
  static final String V4 = "203.0.113.1";
  static final String V6 = "2001:db8:100::1";
  static final Egress GOOD = via("192.0.2.2");
  static final Egress HOLE = via("198.51.100.2");
  static final ProbeTarget NOWHERE = new ProbeTarget(via("10.0.0.1"), IpAddress.parse(V4));
  static final int PORT = 8443;
  static final Duration LONG_WAIT = Duration.ofMinutes(3);

  final Namespace agent = new Namespace();
  final Namespace good = new Namespace();
  final Namespace hole = new Namespace();
  private final Deque<AutoCloseable> started = new ArrayDeque<>();

  Lab() {
    agent.ip(
        """
        link add good type veth peer name eth0 netns %s
        link add hole type veth peer name eth0 netns %s
        address add 192.0.2.1/24 dev good
        address add 2001:db8:1::1/64 dev good
        address add fe80::11/64 dev good
        address add 198.51.100.1/24 dev hole
        address add 2001:db8:2::1/64 dev hole
        address add fe80::21/64 dev hole
        link set good up
        link set hole up
        route add default via 192.0.2.2
        route add ::/0 via 2001:db8:1::2\
        """
            .formatted(good.id(), hole.id()));
    good.ip(
        """
        address add 192.0.2.2/24 dev eth0
        address add 2001:db8:1::2/64 dev eth0
        address add fe80::2/64 dev eth0
        address add 2001:db8:100::1/128 dev lo
        link set eth0 up
        route add local 203.0.113.0/24 dev lo
        route add default via 192.0.2.1
        route add ::/0 via 2001:db8:1::1\
        """);
    hole.ip(
        """
        address add 198.51.100.2/24 dev eth0
        address add 2001:db8:2::2/64 dev eth0
        address add fe80::2/64 dev eth0
        link set eth0 up
        route add blackhole 203.0.113.0/24
        route add blackhole 2001:db8:100::/48\
        """);
    awaitLinks();
  }

  static Egress via(String nextHop) {
    return Egress.via(IpAddress.parse(nextHop));
  }

  static ProbeSettings ping(int timeoutMillis, int attempts, int rate) {
    return new ProbeSettings(
        ProbeMethod.PING, 0, null, Duration.ofMillis(timeoutMillis), attempts, rate);
  }

  void awaitLinks() {
    // Asking for a link by name makes the kernel settle its state at once.
    until(() -> agent.ip("link show good\nlink show hole").split("state UP", -1).length == 3);
    until(() -> good.ip("link show eth0").contains("state UP"));
    until(() -> hole.ip("link show eth0").contains("state UP"));
    until(() -> (agent.ip("address show tentative") + good.ip("address show tentative")).isBlank());
  }

  Prober prober(ProbeSettings settings) {
    return closeLater(agent.call(() -> Prober.start(settings)));
  }

  <T extends AutoCloseable> T closeLater(T resource) {
    started.push(resource);
    return resource;
  }

  /** The agent's rules, and its routes outside the usual tables. */
  String policyRouting() {
    return agent.run("", "ip", "-4", "rule")
        + agent.run("", "ip", "-6", "rule")
        + agent
            .ip("route show table all")
            .lines()
            .filter(line -> line.contains(" table ") && !line.contains(" table local"))
            .collect(Collectors.joining("\n"));
  }

  static CompletableFuture<ProbeResult> send(Prober prober, Egress egress, String validator) {
    CompletableFuture<ProbeResult> result = new CompletableFuture<>();
    prober.probe(new ProbeTarget(egress, IpAddress.parse(validator)), result::complete);
    return result.orTimeout(LONG_WAIT.toSeconds(), TimeUnit.SECONDS);
  }

  /** Probes again after a stall, as the agent does, since a loaded machine can cause one. */
  static ProbeResult probe(Prober prober, Egress egress, String validator) {
    ProbeResult result = send(prober, egress, validator).join();
    for (int i = 0; i < 10 && result.detail().contains("stalled"); i++) {
      result = send(prober, egress, validator).join();
    }
    return result;
  }

  static void expect(ProbeResult result, Outcome outcome, String detail) {
    assertThat(result.outcome()).as(result.detail()).isEqualTo(outcome);
    assertThat(result.detail()).contains(detail);
    assertThat(result.roundTrip() != null).isEqualTo(outcome == Outcome.REACHED);
  }

  static void until(Callable<Boolean> condition) {
    await()
        .atMost(LONG_WAIT)
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .until(condition);
  }

  @Override
  public void close() throws Exception {
    try (agent;
        good;
        hole) {
      while (!started.isEmpty()) {
        started.pop().close();
      }
    }
  }
}
