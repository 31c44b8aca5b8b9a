package org.pathproof.routers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigLoader;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.config.Values;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Prefix;
import org.pathproof.policy.feed.PathKeys;
import org.pathproof.prober.LabCertificates;
import org.pathproof.prober.ProbeMethod;
import org.pathproof.prober.ProbeSettings;
import org.pathproof.testkit.Requirements;

class ConfigLoaderTest {
  private static final String MINIMAL =
      "routers:\n  - {name: edge, kind: frr, asn: 65004, address: 127.0.0.1}\n";

  @TempDir Path folder;

  private Config load(String yaml) throws IOException {
    return ConfigLoader.load(
        Files.writeString(folder.resolve("pathproof.yaml"), yaml), Drivers.ALL);
  }

  @Test
  void theDefaultsAreGentleAndOnLoopback() throws IOException {
    Config config = load(MINIMAL);
    assertThat(config.policy().pending()).isEqualTo(Config.OnPending.PASS);
    assertThat(config.policy().invalid()).isEqualTo(Config.OnInvalid.DEMOTE);
    assertThat(config.probe().settings())
        .isEqualTo(new ProbeSettings(ProbeMethod.PING, 443, null, Duration.ofMillis(300), 3, 2000));
    assertThat(
            Stream.of(config.bmp().listen(), config.api(), config.router("edge").rtr().listen())
                .map(Values::format))
        .containsExactly("127.0.0.1:11019", "127.0.0.1:9323", "127.0.0.1:3323");
    assertThat(config.router("edge").rtr().settings().step()).isEqualTo(100);
  }

  @Test
  void aFullExampleIsReadWithPathsRelativeToIt() throws IOException {
    LabCertificates.createCa(
        "test", Duration.ofDays(1), folder.resolve("ca.pem"), folder.resolve("ca.key"));
    Config config =
        load(
            """
            state-dir: /var/lib/pathproof
            bmp: {listen: "127.0.0.1:11019"}
            api: {listen: "127.0.0.1:9323"}
            probe:
              method: tls           # ping | tls
              port: 8443
              trust: ca.pem
              timeout: 250ms
              attempts: 4
              recheck: 1.5m
              rate: 10_000
            policy:
              pending: hold
              invalid: reject
            targets:
              - {prefix: 203.0.113.0/24, address: 203.0.113.1}
              - {prefix: 2001:db8::/32, address: 2001:db8::1}
            routers:
              - name: edge
                kind: frr
                version: 10.10
                asn: 65004
                address: 127.0.0.1
                rtr: {listen: "[::1]:3323"}
                neighbors:
                  - {address: 192.0.2.2, asn: 65003, preference: 200, role: provider}
            """);
    assertThat(config.probe().settings())
        .isEqualTo(
            new ProbeSettings(
                ProbeMethod.TLS,
                8443,
                folder.resolve("ca.pem"),
                Duration.ofMillis(250),
                4,
                10_000));
    assertThat(config.policy().verdicts().recheck()).isEqualTo(Duration.ofSeconds(90));
    assertThat(config.policy().pending()).isEqualTo(Config.OnPending.HOLD);
    assertThat(config.policy().invalid()).isEqualTo(Config.OnInvalid.REJECT);
    assertThat(config.targets())
        .hasSize(2)
        .containsEntry(Prefix.parse("2001:db8::/32"), IpAddress.parse("2001:db8::1"));
    RouterConfig edge = config.router("edge");
    assertThat(edge.version()).isEqualTo(new RouterVersion(10, 10, Integer.MAX_VALUE, "10.10"));
    assertThat(Values.format(edge.rtr().listen())).isEqualTo("[::1]:3323");
    assertThat(edge.neighbors().values())
        .containsExactly(
            new NeighborSettings(
                IpAddress.parse("192.0.2.2"),
                PathKeys.neighborId(IpAddress.parse("192.0.2.2")),
                65003L,
                200,
                NeighborSettings.Role.PROVIDER,
                null,
                null));
  }

  @Test
  void theExampleInTheReferenceIsGood() throws IOException {
    String page =
        Files.readString(Requirements.projectRoot().resolve("docs/reference/settings.md"));
    assertThat(load(page.split("```(yaml)?", -1)[1]).router("edge").asn()).isEqualTo(65004);
  }

  @ParameterizedTest
  @ValueSource(strings = {"off", "false", "No"})
  void sectionsCanBeTurnedOff(String off) throws IOException {
    Config config =
        load(
            "policy: {damping: OFF, mass-failure: OFF}\n".replace("OFF", off)
                + MINIMAL.replace("}", ", rtr: " + off + "}"));
    assertThat(config.router("edge").rtr()).isNull();
    assertThat(config.policy().verdicts().guardPrefixes()).isEqualTo(Integer.MAX_VALUE);
    assertThat(config.policy().verdicts().damping().hold()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"AS65004,65004", "1.10,65546", "4294967295,4294967295"})
  void asNumbersTakeTheirUsualForms(String written, long asn) throws IOException {
    assertThat(load(MINIMAL.replace("65004", written)).router("edge").asn()).isEqualTo(asn);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void encodingsAndLineEndsDoNotMatter(String charset) throws IOException {
    Config plain = load(MINIMAL);
    for (String mark : List.of("", "\ufeff")) {
      for (String end : List.of("\n", "\r\n", "\r")) {
        String text =
            mark
                + ("# Zürich\n---\n" + MINIMAL).replace("\n", end).replace("kind: ", "kind:\u00a0");
        assertThat(
                ConfigLoader.load(
                    Files.write(folder.resolve("saved.yaml"), text.getBytes(charset)), Drivers.ALL))
            .isEqualTo(plain);
      }
    }
  }

  @Test
  void aLegacyCodePageIsNamedByLine() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("old.yaml"), MINIMAL + "# Zürich\n", StandardCharsets.ISO_8859_1);
    assertThatThrownBy(() -> ConfigLoader.load(file, Drivers.ALL))
        .hasMessageContaining("old.yaml:3:")
        .hasMessageContaining("save the file as UTF-8");
  }
}
