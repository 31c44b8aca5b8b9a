package org.pathproof.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.lab.Network.AGENT_CONFIG;
import static org.pathproof.lab.Network.PREFIX4;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The preferred upstream originates a prefix that asks for no probe. */
@ParameterizedClass(allowZeroInvocations = true)
@MethodSource(Routers.NEWEST_FRR)
class HijackAlertTest {
  @RegisterExtension
  static final LabFixture LAB =
      LabFixture.probingByPing(
          net -> {
            LabFixture.removeSteering(net);
            net.edge()
                .write(
                    "/etc/pathproof/baseline.txt",
                    "TABLE_DUMP2|1|B|192.0.2.6|65001|"
                        + PREFIX4
                        + "|65001 65005|IGP|192.0.2.6|0|0||NAG||\n");
            net.edge()
                .edit(
                    AGENT_CONFIG,
                    "routers:",
                    """
                    learning: {baseline: [baseline.txt]}
                    checks: {origin: enforce}
                    alerts: {webhook: "%s", gather: 100ms, close-after: 15s}
                    routers:\
                    """
                        .formatted(WebhookSink.URL));
            WebhookSink.start(net.edge());
          });

  @Parameter RouterSoftware software;
  private final Network net = LAB.net;

  private List<String> pathsAt(Instant time) {
    JsonNode history = net.edge().json("pathproof history " + PREFIX4 + " --json --at " + time);
    // Other neighbours send our own export back.
    return history.findValue("paths").findValuesAsText("asPath").stream()
        .filter(path -> !path.contains("65004"))
        .toList();
  }

  private void hijack(String no) {
    Network.configure(
        net.upstream(1), "router bgp", "address-family ipv4", no + "network " + PREFIX4);
  }

  @Test
  void raisesOneAlertAndLeavesARecordThatSurviveAKill() {
    net.announcePlain(PREFIX4);
    net.awaitState(2, PREFIX4, "notrequested");
    net.awaitRoutedVia(1, PREFIX4);
    Instant before = Instant.now();

    hijack("");
    net.awaitRoutedVia(2, PREFIX4);
    Wait.until("the webhook is called", () -> !WebhookSink.received(net.edge()).isEmpty());
    assertThat(WebhookSink.received(net.edge()).at("/0/text").asText())
        .contains("hijack", "AS65003", PREFIX4);
    Instant during = Instant.now();
    Wait.until(
        "the hijack is on record",
        () ->
            net.edge()
                .attempt("pathproof history " + PREFIX4 + " --at " + during)
                .output()
                .contains("origin check"));
    assertThat(pathsAt(before)).containsExactlyInAnyOrder("65003 65005", "65001 65005");
    // The journal keeps its order, so the delivery is on record once something later is.
    net.announceFlagged(Network.PREFIX6);
    Wait.until(
        "a later verdict is on record",
        () ->
            net.edge().attempt("pathproof history " + Network.PREFIX6).output().contains("valid"));

    net.edge().run("stop-service agent KILL && : >/etc/pathproof/baseline.txt && start-agent");
    net.awaitState(1, PREFIX4, "invalid");
    net.awaitRoutedVia(2, PREFIX4);
    assertThat(pathsAt(before)).containsExactlyInAnyOrder("65003 65005", "65001 65005");
    assertThat(pathsAt(during)).containsExactlyInAnyOrder("65003", "65001 65005");

    hijack("no ");
    net.awaitRoutedVia(1, PREFIX4);
    Wait.until("the incident closes", () -> WebhookSink.received(net.edge()).size() > 1);
    assertThat(WebhookSink.received(net.edge()).findValuesAsText("event"))
        .containsExactly("opened", "closed");
    assertThat(net.edge().json("pathproof alerts --all --json").path("incidents")).hasSize(1);
  }
}
