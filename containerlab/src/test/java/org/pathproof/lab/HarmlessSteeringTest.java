package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.OperatorNetwork.UPSTREAMS;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** Set-ups in which a careless move would do harm, on FRR with {@code steer: bgp}. */
@ParameterizedClass
@MethodSource(Routers.OLDEST_AND_NEWEST_FRR)
class HarmlessSteeringTest {
  private static final List<String> TARGETS = OperatorNetwork.prefixes(1, 1);
  private static final String[] BOTH = TARGETS.toArray(String[]::new);
  private static final String V4 = TARGETS.get(0);
  private static OperatorNetwork net;

  @Parameter RouterSoftware software;

  @RegisterExtension
  final AfterTestExecutionCallback diagnosis =
      context ->
          context
              .getExecutionException()
              .ifPresent(
                  failure -> System.out.println(context.getDisplayName() + "\n" + net.diagnosis()));

  private final Deque<Runnable> undo = new ArrayDeque<>();

  @BeforeParameterizedClassInvocation
  static void start(RouterSoftware software) {
    net = new OperatorNetwork(software, "bgp", TARGETS);
    net.bootOrExplain();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    if (net != null) {
      net.close();
    }
  }

  @AfterEach
  void mend() {
    UPSTREAMS.forEach(upstream -> net.blackhole(upstream, List.of()));
    undo.forEach(Runnable::run);
    net.awaitSettled();
    assertThat(net.leaks()).isEmpty();
  }

  /** Configures a node until the test ends. Lines are separated by semicolons. */
  private void change(Node node, String lines, String undoing) {
    Network.configure(node, lines.split("; ", -1));
    undo.push(() -> Network.configure(node, undoing.split("; ", -1)));
  }

  private static String inBothFamilies(int neighbor, String line) {
    return TARGETS.stream()
        .map(
            prefix ->
                "address-family "
                    + Network.family(prefix)
                    + "; "
                    + line.formatted(OperatorNetwork.neighbor(neighbor, prefix))
                    + "; exit")
        .collect(Collectors.joining("; ", "router bgp; ", ""));
  }

  private void steerToUpstream2() {
    net.blackhole(1, TARGETS);
    net.awaitExit(2, BOTH);
    net.awaitDelivered(TARGETS);
    net.awaitSteered(2);
  }

  private void awaitInvalid(int paths) {
    Wait.until(
        paths + " paths are invalid",
        () -> net.api("status").at("/verdicts/invalid").asInt() == paths);
    net.awaitProbes(3);
  }

  private void assertDeclined(String cause) {
    net.awaitProblem(cause);
    net.blackhole(1, TARGETS);
    awaitInvalid(2);
    assertThat(net.api("status").path("steering").toString())
        .contains("\"confirmed\":0", "\"declined\":2");
    assertThat(net.exit(V4)).isEqualTo(1);
  }

  @Test
  void aDeniedCopyIsAProblemAndIsNotCounted() {
    change(net.edge(), "route-map PATHPROOF-STEER deny 10", "no route-map PATHPROOF-STEER deny 10");
    net.blackhole(1, TARGETS);
    net.awaitProblem("does not accept the copy");
    assertThat(net.api("status").path("steered").asInt()).isZero();
    assertThat(net.edge().run("pathproof explain " + V4)).contains("Steered   no");
  }

  @Test
  void plainNextHopSelfIsMendedAndASpareThatFailsChangesNothing() {
    Network.configure(
        net.edge(), inBothFamilies(4, "no neighbor %s next-hop-self force").split("; ", -1));
    Network.configure(net.edge(), inBothFamilies(4, "neighbor %s next-hop-self").split("; ", -1));
    net.awaitProblem("plain 'next-hop-self'");
    net.blackhole(2, TARGETS);
    awaitInvalid(2);
    assertThat(net.api("status").at("/steering/wanted").asInt()).isZero();
    assertThat(net.delivered(TARGETS)).containsAll(TARGETS);
    net.blackhole(2, List.of());
    awaitInvalid(0);
    assertDeclined("plain 'next-hop-self'");
    net.applyRouterConfig();
    steerToUpstream2();
  }

  @Test
  void aCustomersRouteWinsOverTheCopy() {
    steerToUpstream2();
    assertThat(Network.bgpPaths(net.core(), V4).findValuesAsText("locPrf")).containsExactly("150");
    change(
        net.customer(),
        "router bgp; address-family ipv4; network " + V4,
        "router bgp; address-family ipv4; no network " + V4);
    Wait.until(
        "core and edge send it to the customer",
        () ->
            Network.kernelRoute(net.core(), V4).path("dev").asText().equals("eth2")
                && Network.kernelRoute(net.edge(), V4).path("dev").asText().equals("eth4"));
    awaitExported(List.of(V4), "65004 65006");
  }

  /** For routes that the upstreams are meant to hear until the test ends, and then to forget. */
  private void awaitExported(List<String> prefixes, String pathStart) {
    for (String prefix : prefixes) {
      Wait.until(
          "upstream 3 hears " + prefix,
          () ->
              Network.bgpPaths(net.upstream(3), prefix).findValuesAsText("string").stream()
                  .anyMatch(path -> path.startsWith(pathStart)));
    }
    undo.addLast(
        () -> {
          for (int upstream : UPSTREAMS) {
            Wait.until(
                "the export has ended",
                () ->
                    prefixes.stream()
                        .allMatch(
                            prefix ->
                                Network.bgpPaths(net.upstream(upstream), prefix).size() == 1));
          }
          net.awaitProbes(3);
          UPSTREAMS.forEach(upstream -> net.upstream(upstream).run(": >/var/log/frr/heard.log"));
        });
  }

  private void filterExportsBy(String match) {
    change(
        net.edge(), "route-map TO-UPSTREAM deny 20; " + match, "no route-map TO-UPSTREAM deny 20");
  }

  @Test
  void anExportFilterByTagIsDeclined() {
    for (int upstream : UPSTREAMS) {
      String map = "route-map FROM-UPSTREAM" + upstream + " permit 10; ";
      change(net.edge(), map + "set tag 7", map + "no set tag");
    }
    filterExportsBy("match tag 7");
    Wait.until(
        "every path has the tag",
        () ->
            TARGETS.stream()
                .allMatch(
                    prefix -> Network.bgpPaths(net.edge(), prefix).findValues("tag").size() == 3));
    change(
        net.edge(),
        "no route-map TO-UPSTREAM deny 10",
        "route-map TO-UPSTREAM deny 10; match community TRANSIT");
    assertDeclined("match tag 7");
  }

  @Test
  void anExportFilterBySourceIsDeclined() {
    // FRR 8 has no src-peer.
    String match =
        software == RouterSoftware.FRR_8 ? "match peer 10.0.2.2" : "match src-peer 10.0.2.2";
    filterExportsBy(match);
    assertDeclined(match);
  }

  @Test
  void aCommunityThatBmpHidesIsOnTheCopy() {
    change(
        net.edge(),
        inBothFamilies(2, "no neighbor %s send-community"),
        inBothFamilies(2, "neighbor %s send-community"));
    // BMP then reports the routes anew, without it.
    net.edge().run("vtysh -c 'clear bgp 10.0.2.2' -c 'clear bgp 2001:db8:0:2::2'");
    net.awaitSettled();
    steerToUpstream2();
    assertThat(Network.bgpPaths(net.core(), V4).at("/0/community/string").asText())
        .isEqualTo("65004:1");
  }

  @Test
  void aDrainByPreferenceIsObeyed() {
    steerToUpstream2();
    net.prefer(2, 10);
    undo.push(() -> net.prefer(2, 150));
    net.awaitExit(3, BOTH);
  }

  @Test
  void aReceivedGracefulShutdownIsObeyed() {
    steerToUpstream2();
    change(
        net.upstream(2),
        "route-map TO-EDGE permit 10; set community graceful-shutdown",
        "route-map TO-EDGE permit 10; no set community");
    net.awaitExit(3, BOTH);
  }

  @Test
  void aNeighborInGracefulShutdownIsLeft() {

    steerToUpstream2();
    if (software == RouterSoftware.FRR_8) {
      // It has no such line for one neighbour, and RFC 8326 has the route-map do the same.
      change(
          net.edge(),
          "route-map FROM-UPSTREAM2 permit 5; set community 65004:1 graceful-shutdown; set"
              + " local-preference 0",
          "no route-map FROM-UPSTREAM2 permit 5");
    } else {
      change(
          net.edge(),
          "router bgp; neighbor 10.0.2.2 graceful-shutdown",
          "router bgp; no neighbor 10.0.2.2 graceful-shutdown");
    }
    net.awaitExit(3, V4);
  }

  @Test
  void aReloadMovesNothing() {
    steerToUpstream2();
    long updates = net.updatesHeard();
    for (List<String> edit :
        List.of(List.of("attempts: 3", "attempts: 4"), List.of("100.64.0.1", "100.64.0.2"))) {
      net.edge().edit(AGENT_CONFIG, edit.get(0), edit.get(1));
      net.edge().run("pathproof reload");
      net.awaitProbes(8);
    }
    assertThat(net.updatesHeard()).isEqualTo(updates);
    assertThat(net.exit(V4)).isEqualTo(2);
  }

  @Test
  void aLogThatNobodyReadsHoldsUpNothing() {
    net.edge()
        .run(
            """
            stop-service agent; rm -f /run/log; mkfifo /run/log
            setsid sh -c 'exec 3<>/run/log; dd if=/dev/zero of=/run/log bs=4096 oflag=nonblock; exec pathproof run 2>&3' </dev/null >/dev/null 2>&1 &
            echo $! >/run/agent.pid
            """);
    undo.push(() -> net.edge().run("start-agent; pathproof resume"));
    Wait.until(
        "the agent answers",
        () -> net.edge().attempt("pathproof status").output().contains("edge"));
    steerToUpstream2();
    net.announce(2, V4, false);
    undo.push(() -> net.announce(2, V4, true));
    net.awaitExit(3, V4);
    net.edge().run("pathproof pause");
    net.awaitExit(1, BOTH);
    net.edge().run("stop-service agent");
  }

  @Test
  void theLabWouldSeeALeak() {
    change(net.edge(), "route-map TO-UPSTREAM permit 5", "no route-map TO-UPSTREAM permit 5");
    Wait.until(
        "the upstreams hear both",
        () -> TARGETS.stream().allMatch(net.leaks().toString()::contains));
    awaitExported(TARGETS, "65004 65011");
  }
}
