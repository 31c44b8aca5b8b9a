package org.pathproof.prober;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.model.ProbeResult.Outcome.LOCAL_ERROR;
import static org.pathproof.model.ProbeResult.Outcome.REACHED;
import static org.pathproof.model.ProbeResult.Outcome.UNREACHABLE;
import static org.pathproof.prober.Lab.V4;
import static org.pathproof.prober.Lab.V6;
import static org.pathproof.prober.Lab.expect;
import static org.pathproof.prober.Lab.ping;
import static org.pathproof.prober.Lab.probe;
import static org.pathproof.prober.Lab.until;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;

/** Silence counts against a path only while the router that relays the probes answers. */
class RelayTest {
  private final Lab lab = new Lab();
  private final Prober prober = lab.prober(ping(250, 2, 1000));

  @AfterEach
  void closeLab() throws Exception {
    lab.close();
  }

  private static Egress relayed(String gateway) {
    return Egress.relayed(IpAddress.parse(gateway), null, null);
  }

  @ParameterizedTest
  @CsvSource({"192.0.2.9, " + V4, "2001:db8:1::9, " + V6})
  void aRouterThatNeverAnsweredIsOurFaultButSuchANeighborIsNot(String gateway, String validator) {
    expect(probe(prober, relayed(gateway), validator), LOCAL_ERROR, "the router does not answer");
    expect(probe(prober, Lab.via(gateway), validator), UNREACHABLE, "");
  }

  @ParameterizedTest
  @CsvSource({"198.51.100.2, " + V4, "2001:db8:2::2, " + V6, "2001:db8:2::2, " + V4})
  void aRouterThatStopsAnsweringIsNoticedByTheNextProbe(String gateway, String validator) {
    expect(probe(prober, relayed(gateway), validator), UNREACHABLE, "no ping reply");
    expect(probe(prober, relayed(gateway), validator), UNREACHABLE, "no ping reply");
    lab.hole.ip("address flush dev eth0");
    expect(probe(prober, relayed(gateway), validator), LOCAL_ERROR, "the router does not answer");
  }

  @Test
  void aRouterThatComesBackWithAnotherMacAddressIsFoundAndNoPathIsBlamed() {
    Egress egress = relayed("192.0.2.2");
    expect(probe(prober, egress, V4), REACHED, "");
    lab.good.ip("link set eth0 address 02:00:00:00:00:07");
    until(
        () -> {
          var outcome = probe(prober, egress, V4).outcome();
          assertThat(outcome).isNotEqualTo(UNREACHABLE);
          return outcome == REACHED;
        });
  }

  @ParameterizedTest
  @CsvSource({"192.0.2.1, 192.0.2.2", "2001:db8:1::1, 2001:db8:1::2"})
  void aProbeGetsThroughAVxlanTunnelAndItsRuleGoesAtExit(String near, String far) {
    String before = lab.policyRouting();
    String tunnel = "link add pp1 type vxlan id 1 local %s remote %s dstport 4789\nlink set pp1 up";
    lab.agent.ip(tunnel.formatted(near, far) + "\naddress add fe80::7/64 dev pp1 nodad");
    lab.good.ip(tunnel.formatted(far, near) + "\naddress add fe80::1/64 dev pp1 nodad");
    for (String validator : new String[] {V4, V6}) {
      IpAddress source = IpAddress.parse(validator.equals(V4) ? "192.0.2.1" : "2001:db8:1::1");
      Egress egress = Egress.relayed(IpAddress.parse("fe80::1"), "pp1", source);
      expect(probe(prober, egress, validator), REACHED, "");
    }
    prober.close();
    assertThat(lab.policyRouting()).isEqualTo(before);
  }

  @Test
  void aRouterThatLostTheGatewayAddressGetsNoMoreProbesThoughItWouldDeliverThem() {
    lab.good.ip("address add 192.0.2.9/32 dev eth0");
    expect(probe(prober, relayed("192.0.2.9"), V4), REACHED, "");
    lab.good.ip("address delete 192.0.2.9/32 dev eth0");
    until(() -> lab.agent.ip("neighbor show 192.0.2.9").contains("FAILED"));
    expect(probe(prober, relayed("192.0.2.9"), V4), LOCAL_ERROR, "the router does not answer");
  }

  @Test
  void anOldNeighborEntryIsNotTrusted() {
    lab.good.ip("link set eth0 address 02:00:00:00:00:07");
    lab.agent.ip("neighbor add 192.0.2.9 lladdr 02:00:00:00:00:07 dev good nud stale");
    expect(probe(prober, relayed("192.0.2.9"), V4), LOCAL_ERROR, "the router does not answer");
  }

  @Test
  void aStaticNeighborEntryIsLeftAlone() {
    lab.agent.ip("neighbor add 198.51.100.9 lladdr 02:00:00:00:00:09 dev hole nud permanent");
    expect(probe(prober, relayed("198.51.100.9"), V4), UNREACHABLE, "");
    assertThat(lab.agent.ip("neighbor show 198.51.100.9")).contains("PERMANENT");
  }
}
