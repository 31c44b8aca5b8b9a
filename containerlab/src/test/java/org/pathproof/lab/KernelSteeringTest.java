package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** {@code steer: kernel}, beside a router whose import policy knows nothing of the agent. */
class KernelSteeringTest {
  private static final List<String> TARGETS = OperatorNetwork.prefixes(180, 20);
  private static final List<String> MORE_SPECIFICS =
      List.of("100.64.7.160/27", "2001:db8:107:8000::/49");
  private static final String FIRST = TARGETS.get(0);

  private OperatorNetwork net;

  @ParameterizedTest
  @MethodSource(Routers.NEWEST)
  void deadPrefixesAreDeliveredAgainAndBgpHearsNothing(RouterSoftware software) {
    net = new OperatorNetwork(software, "kernel", TARGETS);
    net.edge().edit(AGENT_CONFIG, "recheck: 500ms", "recheck: 2s");
    net.test(
        () -> {
          movesWithoutAnUpdate();
          leavesMoreSpecificsAlone();
          saysWhatIsInUse();
          letsGoWhenItStandsStillOrDies();
        });
  }

  private void movesWithoutAnUpdate() {
    long updates = net.updatesHeard();
    net.blackhole(1, TARGETS);
    net.awaitDelivered(TARGETS);
    net.awaitSteered(TARGETS.size());
    net.awaitExit(2, FIRST, TARGETS.get(TARGETS.size() - 1));
    assertThat(net.updatesHeard()).isEqualTo(updates);
  }

  private void leavesMoreSpecificsAlone() {
    for (String prefix : MORE_SPECIFICS) {
      net.awaitExit(2, prefix);
      net.announce(1, prefix, true);
      net.awaitExit(1, prefix);
    }
    // The kernel keeps one answer for each processor and next hop, so one look proves little.
    for (int i = 0; i < 5; i++) {
      assertThat(List.of(net.exit("100.64.7.0/24"), net.exit("2001:db8:107::/48"))).containsOnly(2);
      assertThat(MORE_SPECIFICS.stream().map(net::exit)).containsOnly(1);
    }
    MORE_SPECIFICS.forEach(
        prefix -> {
          net.announce(1, prefix, false);
          net.awaitExit(2, prefix);
        });
  }

  private void saysWhatIsInUse() {
    assertThat(
            net.api("routes?prefix=" + FIRST)
                .valueStream()
                .map(path -> path.path("peer").asText() + " " + path.path("inUse")))
        .containsExactlyInAnyOrder("10.0.1.2 false", "10.0.2.2 true", "10.0.3.2 false");
    assertThat(net.edge().run("pathproof routes --steered").lines())
        .hasSize(1 + 3 * TARGETS.size());
    assertThat(net.edge().run("pathproof explain " + FIRST))
        .contains("Steered   yes", "In use    yes");
    Wait.until(
        "the history has the move",
        () -> net.edge().run("pathproof history " + FIRST).contains("steered, in use"));
  }

  private void letsGoWhenItStandsStillOrDies() {
    measure("STOP");
    net.signalAgent("CONT");
    net.awaitDelivered(TARGETS);
    net.awaitExit(2, FIRST);
    measure("KILL");
    startAsTheUnitDoes();
    net.awaitDelivered(TARGETS);
    assertThat(
            Shell.run(
                "nsenter",
                "--net",
                "--target",
                String.valueOf(net.edge().pid()),
                "socat",
                "-u",
                "ABSTRACT-RECVFROM:notify",
                "-"))
        .as("what systemd would hear")
        .isEqualTo("WATCHDOG=1");
    net.edge().run("stop-service agent");
    assertThat(net.edge().run("ip rule; ip -6 rule; ip route show table all; nft list ruleset"))
        .doesNotContain("proto 171", "pathproof");
  }

  private void startAsTheUnitDoes() {
    net.edge()
        .run(
            """
            set -e
            chown -R nobody /var/lib/pathproof
            caps=-all,+net_admin,+net_raw
            NOTIFY_SOCKET=@notify WATCHDOG_USEC=60000000 start-service agent 'is ready' setpriv --reuid nobody \\
              --no-new-privs --inh-caps $caps --ambient-caps $caps --bounding-set $caps pathproof run
            """);
  }

  private void measure(String signal) {
    long start = System.nanoTime();
    net.signalAgent(signal);
    net.awaitExit(1, FIRST);
    System.out.printf(
        "steering ended within %d ms of SIG%s%n", (System.nanoTime() - start) / 1_000_000, signal);
  }
}
