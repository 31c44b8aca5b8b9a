package org.pathproof.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.pathproof.lab.Network.PREFIX4;

import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;
import org.pathproof.lab.Network;
import org.pathproof.lab.Wait;
import org.pathproof.testkit.Octets;
import org.pathproof.testkit.Requirements;

/** What programs, other networks' agents and a real FRR get from an agent at work. */
@ParameterizedClass
@MethodSource(Release.ALL)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class BusyAgentTest {
  private static BusyLab lab;

  @Parameter Release release;
  private final Network net = lab.net;

  @BeforeParameterizedClassInvocation
  static void start(Release release) {
    lab = new BusyLab(release);
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    if (lab != null) {
      lab.close();
    }
  }

  /** First, since the others change what there is to tell. */
  @Test
  @Order(1)
  void everyRouteFieldAndMetricIsThere() {
    assertThat(release.transcript(Promise.API).breaches(net.edge())).isEmpty();
  }

  @Test
  @Order(2)
  void theMetricsMeanWhatTheyDid() {
    net.awaitRoutedVia(2, PREFIX4);
    Scrape scrape = Scrape.parse(Answer.to("GET /metrics", net.edge()).body());

    assertThat(scrape.sum("pathproof_paths", Map.of("state", "valid"))).isEqualTo(5);
    assertThat(scrape.sum("pathproof_neighbor_paths", Map.of("state", "invalid", "asn", "65003")))
        .isEqualTo(2);
    assertThat(scrape.sum("pathproof_steered_prefixes", Map.of())).isEqualTo(1);
    assertThat(scrape.sum("pathproof_neighbor_up", Map.of())).isEqualTo(5);
    assertThat(scrape.sum("pathproof_rpki_records", Map.of("type", "rpv"))).isEqualTo(1);
    assertThat(scrape.sum("pathproof_neighbor_rtt_median_seconds", Map.of("neighbor", "192.0.2.6")))
        .isCloseTo(
            net.api("peers").findParents("peer").stream()
                    .filter(peer -> peer.path("peer").asText().equals("192.0.2.6"))
                    .findFirst()
                    .orElseThrow()
                    .at("/probes/medianMs")
                    .asDouble()
                / 1000,
            withinPercentage(1));
    assertThat(scrape.sum("pathproof_probe_rtt_seconds_bucket", Map.of("le", "Infinity")))
        .isEqualTo(scrape.sum("pathproof_probes_total", Map.of("outcome", "reached")));
  }

  @Test
  void itsAttestationsAreThoseOfVersionOneUnderTheStoredKey() throws Exception {
    Requirements.program("openssl");
    byte[] ownOrigin = Octets.hex("04 18 c61200 01 00 01 02 01 0000fdec");
    try (AttestationReceiver receiver = new AttestationReceiver(net, 65006)) {
      assertThat(receiver.entriesUntilReady(65004)).containsSequence(ownOrigin);
    }
  }

  @Test
  void itCollectsATracebackMessageOfVersionOne() throws GeneralSecurityException {
    Requirements.program("socat");
    String key = net.edge().run("cat " + Release.ETC + "/traceback.key").strip();
    byte[] message =
        TracebackMessage.signed(key, "203.0.113.77", "198.18.0.1", 65005, 65001, 65004);

    net.upstream(2)
        .run(
            "echo %s | base64 -d | socat -u - IP4-SENDTO:198.18.0.1:1"
                .formatted(Base64.getEncoder().encodeToString(message)));

    Wait.until(
        "the tree has the message",
        () ->
            net.api("traceback/tree").findParents("authenticated").stream()
                .flatMap(root -> root.path("children").valueStream())
                .anyMatch(
                    node ->
                        node.path("asn").asInt() == 65001
                            && node.path("authenticated").asInt() == 1
                            && node.path("backLinks").toString().equals("[65005]")
                            && node.path("sources").toString().contains("203.0.113.77")));
  }

  @Test
  void frrWithTheGeneratedConfigurationSteersRejectsAndReleases() {
    net.awaitRoutedVia(2, BusyLab.HIJACKED);
    net.awaitRoutedVia(2, PREFIX4);

    net.blackhole(2, PREFIX4);
    net.edge().run("pathproof recheck " + PREFIX4);
    net.awaitRoutedVia(0, PREFIX4);

    net.blackhole(1);
    net.edge().run("pathproof recheck " + PREFIX4);
    net.awaitRoutedVia(1, PREFIX4);
    net.awaitPing(PREFIX4);
  }
}
