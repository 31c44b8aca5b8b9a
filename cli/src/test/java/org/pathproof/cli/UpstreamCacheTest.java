package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.agent.Agent;
import org.pathproof.config.ConfigLoader;
import org.pathproof.model.IpAddress;
import org.pathproof.prober.LabCertificates;
import org.pathproof.routers.Drivers;

/**
 * The agent as its own upstream: it serves a file's data, and follows that listener by preference.
 */
class UpstreamCacheTest extends AgentFixture {
  private final String realData = Loopback.endpoint();
  private Agent upstream;
  private String source;

  private Path write(String name, String bmpAt, String apiAt, String rpki, String feed)
      throws IOException {
    return Files.writeString(
        folder.resolve(name),
        """
        state-dir: state
        bmp: {listen: "%s"}
        api: {listen: "%s"}
        probe: {enabled: false}
        rpki: %s
        routers: [{name: edge, kind: frr, asn: 65004, address: %s, rtr: %s, neighbors: [{address: 192.0.2.2, role: customer}]}]
        """
            .formatted(bmpAt, apiAt, rpki, EDGE, feed));
  }

  @Override
  Path configure(String bmpSettings) throws IOException {
    return write(
        "pathproof.yaml",
        bmp,
        api,
        "{vrps: ['" + source + "', spare.csv], trust: ca.pem}",
        "{listen: '" + rtr + "'}");
  }

  @AfterEach
  void stopUpstream() {
    if (upstream != null) {
      upstream.close();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void vrpsAndAspasComeOverRtrUntilTheCacheGoesAndThenFromTheNextSource(boolean tls)
      throws IOException {
    Files.writeString(
        folder.resolve("real.json"),
        "{\"roas\": [{\"asn\": 65005, \"prefix\": \"203.0.113.0/24\"}], \"aspas\": [{\"customer\":"
            + " 65005, \"providers\": [64999]}]}");
    Files.writeString(
        folder.resolve("spare.csv"),
        """
        ASN,IP Prefix,Max Length
        AS64999,203.0.113.0/24,24
        """);
    Duration day = Duration.ofDays(1);
    LabCertificates.createCa("lab", day, folder.resolve("ca.pem"), folder.resolve("ca.key"));
    LabCertificates.issue(
        folder.resolve("ca.pem"),
        folder.resolve("ca.key"),
        List.of(IpAddress.parse(realData.split(":", 2)[0])),
        day,
        folder.resolve("s.pem"),
        folder.resolve("s.key"));
    String serve =
        "{listen: '" + realData + "'" + (tls ? ", tls: {cert: s.pem, key: s.key}}" : "}");
    upstream =
        new Agent(
            ConfigLoader.load(
                write(
                    "upstream.yaml",
                    Loopback.endpoint(),
                    Loopback.endpoint(),
                    "{vrps: [real.json], serve: " + serve + "}",
                    "off"),
                Drivers.ALL),
            false);
    patiently().until(upstream::isReady);

    source = (tls ? "rtrs://" : "rtr://") + realData;
    start();
    connect(EDGE, bmp, Reported.FIRST.flagged());
    eventually(() -> assertThat(list("routes", "rov", "aspa")).containsExactly("valid invalid"));
    assertThat(cli("explain 203.0.113.0/24").text())
        .contains(
            "ROV valid, ASPA invalid (AS65001 is not a provider of AS65005)", "by the real RPKI");

    upstream.close();
    eventually(() -> assertThat(list("routes", "rov", "aspa")).containsExactly("invalid unknown"));
    assertThat(cli("status").text()).contains("VRP source " + source, "spare.csv: in use");
  }
}
