package org.pathproof.prober;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.model.ProbeResult.Outcome.LOCAL_ERROR;
import static org.pathproof.model.ProbeResult.Outcome.REACHED;
import static org.pathproof.model.ProbeResult.Outcome.UNREACHABLE;
import static org.pathproof.prober.Lab.GOOD;
import static org.pathproof.prober.Lab.HOLE;
import static org.pathproof.prober.Lab.NOWHERE;
import static org.pathproof.prober.Lab.V4;
import static org.pathproof.prober.Lab.V6;
import static org.pathproof.prober.Lab.expect;
import static org.pathproof.prober.Lab.ping;
import static org.pathproof.prober.Lab.probe;
import static org.pathproof.prober.Lab.send;
import static org.pathproof.prober.Lab.until;
import static org.pathproof.prober.Lab.via;

import java.io.BufferedReader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.ProbeResult;
import org.pathproof.model.ProbeTarget;

class EgressTest {
  private final Lab lab = new Lab();

  @AfterEach
  void closeLab() throws Exception {
    lab.close();
  }

  private Prober quick() {
    return lab.prober(ping(100, 2, 1000));
  }

  @Test
  void eachProbeTakesItsOwnNextHop() {
    Prober prober = quick();
    expect(probe(prober, GOOD, V4), REACHED, "");
    expect(probe(prober, HOLE, V4), UNREACHABLE, "no ping reply after 2 attempts");
    expect(probe(prober, via("2001:db8:1::2"), V6), REACHED, "");
    expect(probe(prober, via("2001:db8:2::2"), V6), UNREACHABLE, "");
    expect(probe(prober, via("2001:db8:1::2"), V4), REACHED, "");
    expect(probe(prober, via("2001:db8:2::2"), V4), UNREACHABLE, "");
    assertThat(prober.status().egresses()).isEqualTo(6);
    assertThat(prober.status().problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {V4, V6})
  void linkLocalNextHopIsFoundByDeviceOrOurAddress(String validator) {
    Prober prober = quick();
    IpAddress hop = IpAddress.parse("fe80::2");
    IpAddress onGood = IpAddress.parse("fe80::11");
    expect(probe(prober, new Egress(hop, onGood, null, null), validator), REACHED, "");
    expect(probe(prober, new Egress(hop, null, "good", null), validator), REACHED, "");
    expect(probe(prober, new Egress(hop, onGood, "hole", null), validator), UNREACHABLE, "");
    expect(probe(prober, Egress.via(hop), validator), LOCAL_ERROR, "name the neighbour's device");
    lab.agent.ip("address add fe80::11/64 dev hole");
    expect(probe(prober, new Egress(hop, onGood, null, null), validator), LOCAL_ERROR, "could be");
  }

  @Test
  void sourceIsOursInTheNextHopsSubnetUnlessNamed() {
    lab.agent.ip("address add 10.1.0.1/24 dev good\naddress add 10.9.9.9/32 dev lo");
    lab.good.ip("address add 10.1.0.2/24 dev eth0");
    lab.good.nft(
        "table ip t { chain c { type filter hook input priority 0; ip saddr 192.0.2.1 drop; }; }");
    Prober prober = quick();
    expect(probe(prober, via("10.1.0.2"), V4), REACHED, "");
    expect(probe(prober, GOOD, V4), UNREACHABLE, "");
    expect(probe(prober, from("10.9.9.9"), V4), REACHED, "");
    expect(probe(prober, from("10.9.9.8"), V4), LOCAL_ERROR, "not a usable address");
  }

  @Test
  void impossibleTargetsAreLocalErrors() {
    lab.agent.ip("route add local 10.7.0.0/16 dev lo");
    Prober prober = quick();
    expect(probe(prober, via("10.0.0.1"), V4), LOCAL_ERROR, "on no connected link");
    expect(probe(prober, via("192.0.2.1"), V4), LOCAL_ERROR, "own address");
    expect(probe(prober, GOOD, "198.51.100.1"), LOCAL_ERROR, "own address");
    expect(probe(prober, GOOD, "10.7.1.1"), LOCAL_ERROR, "own address");
    expect(probe(prober, via("2001:db8:1::2"), "2001:db8:2::1"), LOCAL_ERROR, "own address");
    expect(probe(prober, GOOD, "224.0.0.1"), LOCAL_ERROR, "not an ordinary unicast");
    expect(probe(prober, GOOD, V6), LOCAL_ERROR, "IPv4 next hop");
    assertThat(prober.status().sent()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"192.0.2.77," + V4, "2001:db8:1::77," + V6})
  void nextHopThatDoesNotResolveIsUnreachable(String hop, String validator) {
    lab.agent.sysctl("ipv4/neigh/good/retrans_time_ms", "20");
    lab.agent.sysctl("ipv6/neigh/good/retrans_time_ms", "20");
    Prober prober = lab.prober(ping(150, 3, 1000));
    expect(probe(prober, via(hop), validator), UNREACHABLE, "no ping reply");
    expect(probe(prober, GOOD, V4), REACHED, "");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rule flush protocol 171",
        "rule delete priority 172",
        "route flush table 0x70000000",
        "route replace default via 192.0.2.2 metric 1 table 0x70000000",
        "link set hole down\nlink set hole up"
      })
  void damageVoidsProbesInFlightAndIsRepaired(String damage) {
    Prober prober = lab.prober(ping(150, 3, 1000));
    CompletableFuture<ProbeResult> inFlight = new CompletableFuture<>();
    // A probe to nowhere ends at once, and its callback holds the prober still.
    prober.probe(
        NOWHERE,
        first -> {
          prober.probe(new ProbeTarget(HOLE, IpAddress.parse(V4)), inFlight::complete);
          prober.probe(NOWHERE, second -> lab.agent.ip(damage));
        });
    assertThat(inFlight.join().outcome()).isEqualTo(LOCAL_ERROR);
    assertThat(inFlight.join().detail()).doesNotContain("stalled");
    lab.awaitLinks();
    expect(probe(prober, HOLE, V4), UNREACHABLE, "");
    assertThat(lab.good.counter("Icmp", "InEchos")).isZero();
  }

  @Test
  void lostLinkIsALocalErrorUntilItReturns() {
    Prober prober = quick();
    expect(probe(prober, GOOD, V4), REACHED, "");
    lab.good.ip("link set eth0 down");
    expect(probe(prober, GOOD, V4), LOCAL_ERROR, "link good is down");
    lab.good.ip("link set eth0 up");
    lab.awaitLinks();
    expect(probe(prober, GOOD, V4), REACHED, "");
    lab.agent.ip("link delete good");
    expect(probe(prober, GOOD, V4), LOCAL_ERROR, "no connected link");
  }

  @Test
  void ruleThatComesBeforeOursIsNotFollowed() {
    lab.agent.ip("rule add priority 5 to 203.0.113.1 lookup main");
    Prober prober = quick();
    expect(probe(prober, HOLE, V4), LOCAL_ERROR, "another rule");
    expect(probe(prober, HOLE, "203.0.113.2"), UNREACHABLE, "");
    assertThat(lab.good.counter("Icmp", "InEchos")).isZero();
  }

  @Test
  void silenceBehindAReversePathFilterProvesNothing() {
    lab.agent.ip("route replace default via 198.51.100.2");
    lab.agent.sysctl("ipv4/conf/good/rp_filter", "1");
    Prober prober = quick();
    expect(probe(prober, GOOD, V4), LOCAL_ERROR, "net.ipv4.conf.good.rp_filter");
    until(() -> prober.status().problems().toString().contains("strict rp_filter on good"));

    lab.agent.sysctl("ipv4/conf/all/rp_filter", "2");
    expect(probe(prober, GOOD, V4), REACHED, "");
    expect(probe(prober, HOLE, V4), UNREACHABLE, "");
    until(() -> prober.status().problems().isEmpty());
    lab.agent.ip("route delete default");
    expect(probe(prober, GOOD, V4), LOCAL_ERROR, "loose rp_filter");
  }

  @Test
  void agentsLeaveEachOtherAndTheOperatorAlone() {
    lab.agent.ip(
        "rule add priority 172 fwmark 5 lookup 5\nroute add blackhole default table 5 proto 171");
    String before = lab.policyRouting();
    Prober first = quick();
    assertThat(lab.policyRouting()).isEqualTo(before);
    expect(probe(first, GOOD, V4), REACHED, "");
    String withFirst = lab.policyRouting();

    Prober second = quick();
    expect(probe(second, HOLE, V4), UNREACHABLE, "");
    expect(probe(second, via("2001:db8:1::2"), V6), REACHED, "");
    expect(probe(first, GOOD, V4), REACHED, "");
    second.close();
    assertThat(lab.policyRouting()).isEqualTo(withFirst);
    first.close();
    assertThat(lab.policyRouting()).isEqualTo(before);
  }

  @Test
  void nextStartRemovesWhatAKilledAgentLeft() throws Exception {
    String before = lab.policyRouting();
    Prober holderOfFirstSlot = quick();
    Process doomed =
        lab.agent.start(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            DoomedAgent.class.getName());
    try {
      BufferedReader output = doomed.inputReader(UTF_8);
      assertThat(output.lines().anyMatch("ready"::equals)).isTrue();
    } finally {
      doomed.toHandle().destroyForcibly();
      doomed.waitFor();
    }
    holderOfFirstSlot.close();
    assertThat(lab.policyRouting()).contains("fwmark 0x71000001");
    quick();
    assertThat(lab.policyRouting()).isEqualTo(before);
  }

  @Test
  void idleEgressIsReleased() {
    Prober prober =
        lab.closeLater(lab.agent.call(() -> Prober.start(ping(1000, 3, 100), Duration.ZERO)));
    expect(probe(prober, GOOD, V4), REACHED, "");
    until(() -> prober.status().egresses() == 0);
    assertThat(lab.policyRouting()).doesNotContain("192.0.2.2").doesNotContain("172:");
    expect(probe(prober, GOOD, V4), REACHED, "");
  }

  @Test
  void longestIdleEgressMakesRoomAtTheLimit() {
    // Egresses that differ only in linkAddress keep the kernel's shared neighbour table small.
    Prober prober = lab.prober(ping(5000, 3, 50_000));
    List<CompletableFuture<ProbeResult>> results =
        IntStream.range(0, 8300)
            .mapToObj(
                i -> send(prober, new Egress(GOOD.nextHop(), IpAddress.ipv4(i), null, null), V4))
            .toList();
    results.forEach(result -> expect(result.join(), REACHED, ""));
    assertThat(prober.status().egresses()).isEqualTo(8192);
  }

  private static Egress from(String source) {
    return new Egress(GOOD.nextHop(), null, null, IpAddress.parse(source));
  }
}
