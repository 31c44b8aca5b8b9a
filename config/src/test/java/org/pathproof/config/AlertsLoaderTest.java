package org.pathproof.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.checks.alert.Grade;

class AlertsLoaderTest {
  @TempDir Path folder;

  private Config load(String settings) throws IOException {
    return ConfigLoader.load(
        Files.writeString(
            folder.resolve("p.yaml"),
            settings + "\nrouters: [{name: edge, kind: other, asn: 65004, address: 127.0.0.1}]\n"),
        List.of());
  }

  @Test
  void defaults() throws IOException {
    Config config = load("state-dir: state");
    assertThat(config.journal())
        .isEqualTo(
            new JournalConfig(
                folder.resolve("state/journal.db"), Duration.ofDays(90), 2_000_000_000L));
    assertThat(config.alerts())
        .isEqualTo(
            new AlertsConfig(
                Grade.HIGH, Duration.ofMinutes(10), Duration.ofSeconds(2), List.of(), null));
  }

  @Test
  void theUsualForms() throws IOException {
    assertThat(load("journal: {max-size: 1.5 GiB}").journal().maxBytes()).isEqualTo(3L << 29);
    assertThat(load("journal: {max-size: 500m}").journal().maxBytes()).isEqualTo(500_000_000);
    assertThat(load("alerts: {syslog: local}").alerts().syslog())
        .isEqualTo(new AlertsConfig.Syslog.Local(Path.of("/dev/log")));
    assertThat(load("alerts: {syslog: 'TCP://[::1]'}").alerts().syslog())
        .isEqualTo(new AlertsConfig.Syslog.Remote(true, "[::1]", 514));
    Config config =
        load("alerts: {webhook: ['https://a.example/s3cr3t', 'http://b.example:81/s3cr3t']}");
    assertThat(config.toString()).contains("[webhook 1, webhook 2]").doesNotContain("s3cr3t");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          journal: {max-size: 100}                                         | like 500MB
          journal: {max-size: 1kB}                                         | from 1MB
          journal: {retention: 1s}                                         | out of range
          alerts: {grade: top}                                             | low, medium, high
          alerts: {syslog: "log.example:514"}                              | udp://HOST:PORT
          alerts: {syslog: "udp://log.example:70000"}                      | udp://HOST:PORT
          alerts: {webhook: a.example/s3cr3t}                              | not an HTTP URL
          alerts: {webhook: "https://a.example/s3cr3t x"}                  | not an HTTP URL
          alerts: {webhook: {url: "https://a.example/s3cr3t"}}             | expected a list
          alerts: {webhook: ["http://a.ex/s3cr3t", "http://a.ex/s3cr3t"]}  | twice
          alerts: {webhook: https://a.example/s3cr3t?a=[1]}                | p.yaml
          """)
  void faultsAreNamedWithoutTheSecret(String settings, String advice) {
    assertThatThrownBy(() -> load(settings))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(advice)
        .hasMessageNotContaining("s3cr3t");
  }
}
