package org.pathproof.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.TracebackSettings;
import org.pathproof.traceback.collect.CollectorSettings;
import org.pathproof.traceback.wire.HmacKey;
import org.pathproof.traceback.wire.IcmpTypes;
import org.pathproof.traceback.wire.Message;
import org.pathproof.traceback.wire.Trace;

class TracebackLoaderTest {
  private static final String SECRET = "0123456789abcdef0123456789abcdef";
  private static final String EDGE =
      "{name: edge, kind: other, asn: 65004, address: 127.0.0.1, rtr: off, neighbors: [{address:"
          + " 192.0.2.2, asn: 65003}]}";

  @TempDir Path folder;

  private Config load(String section, String routers) throws IOException {
    Files.writeString(folder.resolve("a.key"), SECRET + "\r\n");
    Files.writeString(folder.resolve("short.key"), SECRET.substring(0, 16));
    return ConfigLoader.load(
        Files.writeString(
            folder.resolve("pathproof.yaml"),
            "traceback: " + section + "\nrouters: [" + routers + "]\n"),
        List.of());
  }

  @Test
  void everyRoleIsOffUntilItIsNamed() throws IOException {
    assertThat(load("", EDGE).traceback()).isNull();
    assertThat(load("{generator: off}", EDGE).traceback()).isNull();
    assertThat(load("{generator: on}", EDGE).traceback().settings())
        .isEqualTo(
            new TracebackSettings(
                65_004,
                new IcmpTypes(253, 200),
                29_810,
                new TracebackSettings.Generating(20_000, 200, "edge", null, List.of()),
                null,
                null));
  }

  @Test
  void readsKeysAndNeverShowsThem() throws IOException {
    Config config =
        load(
            "{collector: {prefixes: [203.0.113.0/24], neighbors: [7], participants: [{asn: 8,"
                + " one-in: 5, key-file: a.key}, {asn: 9}]}}",
            EDGE);
    CollectorSettings collector = config.traceback().settings().collector();
    assertThat(collector.neighbors()).containsOnly(7L, 65_003L);
    assertThat(collector.participants()).isEqualTo(Map.of(8L, 5L, 9L, 20_000L));
    IpAddress address = IpAddress.parse("203.0.113.1");
    Message message =
        Message.of(
            new Trace(0, Instant.EPOCH, 1, "r", address, address, List.of(8L), 24, 0),
            new HmacKey(SECRET.getBytes(UTF_8)));
    assertThat(message.isSignedByAny(collector.keys().get(8L))).isTrue();
    assertThat(config.toString()).doesNotContain(SECRET);
  }

  @Test
  void oneOfSeveralRoutersMustBeNamed() throws IOException {
    String routers = EDGE + ", {name: core, kind: other, asn: 65005, address: 127.0.0.2, rtr: off}";
    assertThatThrownBy(() -> load("{generator: on}", routers))
        .hasMessageContaining("traceback.router: missing");
    assertThat(load("{router: core, generator: on}", routers).traceback().settings().localAs())
        .isEqualTo(65_005);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "{router: egde, generator: on} | there is no router",
        "{icmp-type: 8, generator: on} | from 253 to 254",
        "{generator: maybe} | write true or false",
        "{generator: {one-in: 0}} | traceback.generator.one-in",
        "{generator: {relays: [{asn: 3, address: 192.0.2.1}]}} | key-file: missing",
        "{generator: {relays: [{asn: 3, address: 224.0.0.1}]}} | ordinary unicast",
        "{generator: {key-file: short.key}} | at least 32 characters",
        "{generator: {key-file: " + SECRET + "}} | name a file that holds the key",
        "{relay: {rate: 5}} | peers: missing",
        "{collector: {window: 1m}} | prefixes: missing"
      })
  void saysWhatIsWrong(String section, String problem) {
    assertThatThrownBy(() -> load(section, EDGE))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining(problem)
        .hasMessageNotContaining(SECRET.substring(0, 16));
  }
}
