package org.pathproof.routers.bird;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.ConfigLoader;
import org.pathproof.routers.Drivers;
import org.pathproof.routers.RouterConfigText;
import org.pathproof.testkit.Requirements;

/** The labs show what the file does. This shows that BIRD reads it, whatever the settings. */
class BirdConfigTest {
  private static final String SESSION = "bgp: {local: 127.0.0.3, remote: 192.0.2.101}";
  private static final String NEIGHBORS =
      "neighbors: [{address: 192.0.2.2}, {address: '2001:db8::', id: 536870911}]";
  private static final List<String> POLICIES =
      List.of("{}", "{pending: hold, invalid: reject, latency: {margin: 20ms}}");

  @TempDir Path folder;

  private String generate(String policy, String routerSettings) throws IOException {
    String yaml =
        "policy: %s\nrouters: [{name: edge, kind: bird, asn: 4200000000, address: 127.0.0.1, %s}]\n"
            .formatted(policy, routerSettings);
    Config config =
        ConfigLoader.load(Files.writeString(folder.resolve("pathproof.yaml"), yaml), Drivers.ALL);
    return RouterConfigText.generate(config, config.router("edge"));
  }

  private static String bird(String... arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(Requirements.program("bird").toString()));
    command.addAll(List.of(arguments));
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output.strip();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        SESSION,
        SESSION + ", " + NEIGHBORS,
        SESSION + ", rtr: off, " + NEIGHBORS,
        "bgp: {local: '2001:db8::3', remote: '2001:db8::1', mode: both, port: 1179, listen-port:"
            + " 2179, hold-time: 3s, password: '#;/*{%s', local-pref: 4294967295}, "
            + NEIGHBORS
      })
  void birdReadsItWithAndWithoutAVersion(String settings) throws Exception {
    String version = bird("--version").replaceAll("^BIRD version v?", "");
    for (String policy : POLICIES) {
      for (String versionSetting : List.of("", ", version: '" + version + "'")) {
        Path file =
            Files.writeString(
                folder.resolve("bird.conf"),
                generate(policy, settings + versionSetting)
                    + """
                    router id 192.0.2.101;
                    filter inbound { pathproof(); accept; }
                    filter to_kernel { if pathproof_rejected() then reject; accept; }
                    """);
        assertThat(bird("-p", "-c", file.toString())).doesNotContain("<ERR>");
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"2.0.8, false", "2.0.9, true", "2.0, true", "3.1.8, true"})
  void aTableHasOptionsOnlyWhereBirdTakesThem(String version, boolean options) throws IOException {
    assertThat(generate("{}", SESSION + ", version: '" + version + "'"))
        .contains(options ? "roa4 table pathproof_feed4 {" : "roa4 table pathproof_feed4;");
  }

  @Test
  void anUncheckedRouteCostsOneLookupUnderTheDefaults() throws IOException {
    assertThat(generate("{}", SESSION + ", " + NEIGHBORS))
        .containsOnlyOnce("pathproof_has(pathproof_base");
  }

  @ParameterizedTest
  @CsvSource({"2.0.12, set 'input: bgp'", "1.6.8, use BIRD 2 or 3"})
  void aBirdThatCannotDoItIsRefusedWithTheRemedy(String version, String remedy) {
    assertThatThrownBy(() -> generate("{}", "version: '" + version + "'"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(remedy);
  }
}
