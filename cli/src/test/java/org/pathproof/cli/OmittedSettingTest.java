package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whichever setting is left out, the file is taken, or refused with its cause. */
class OmittedSettingTest {
  private static final String EVERY_SECTION =
      """
      {probe: {method: 'tls', port: 443},
       policy: {pending: 'hold', invalid: 'reject', latency: {margin: '20ms', hold: '1m'},
                damping: {after: 3}},
       targets: [{prefix: '203.0.113.0/24', address: '203.0.113.1'}],
       checks: {forged: 'enforce', origin: 'enforce'},
       alerts: {webhook: 'http://127.0.0.1:9/', syslog: 'udp://127.0.0.1'},
       rpki: {vrps: ['absent.json'], serve: {listen: '127.0.0.1:3324', clients: ['127.0.0.1']}},
       traceback: {
         router: 'frr',
         generator: {'key-file': 'own.key', relays: [{asn: 64503, address: '192.0.2.9'}]},
         relay: {peers: [{asn: 64507, 'key-file': 'own.key'}]},
         collector: {prefixes: ['198.18.0.0/24'], neighbors: [7], origins: [8],
                     participants: [{asn: 64507, 'one-in': 5, 'key-file': 'own.key'}]}},
       routers: [
         {name: 'frr', kind: 'frr', version: '10.3', asn: 65004, address: '127.0.0.1',
          refresh: ['true'], rtr: {listen: '127.0.0.1:3323'},
          bgp: {local: '127.0.0.3', remote: '192.0.2.101', mode: 'both', steer: true},
          pair: {role: 'primary', partner: '127.0.0.5'},
          neighbors: [{address: '192.0.2.2', asn: 65003, role: 'provider', preference: 200},
                      {address: '192.0.2.10', asn: 65006, source: '192.0.2.9'}],
          attestation: {
            key: 'as.key', clients: [{address: '192.0.2.11', asn: 65007}],
            exports: [{to: [65006], policy: 'OUT', bgp: {local: '127.0.0.4', remote: '192.0.2.101'}}],
            fetch: [{asn: 65003, from: '192.0.2.2:9324', key: 'as.pub', neighbors: ['192.0.2.2']}]}},
         {name: 'bird', kind: 'bird', version: '2.0.12', asn: 65004, address: '198.51.100.1',
          rtr: {listen: '198.51.100.10:3323'}, input: 'bgp', bgp: {local: '198.51.100.10'},
          pair: {role: 'backup', partner: '198.51.100.11', 'primary-api': 'http://127.0.0.1:9'},
          neighbors: [{address: '192.0.2.6', asn: 65001, id: 5}],
          egress: {via: ['198.51.100.101'], 'next-hops': [{address: '192.0.2.6', vxlan: 1}]}}]}
      """;

  @TempDir Path folder;

  @Test
  void noOmissionCrashesTheLoaderOrTheRouterConfiguration() throws IOException {
    Files.writeString(folder.resolve("own.key"), "0123456789abcdef".repeat(2));
    Outcome.of(
        "attestation",
        "keygen",
        "--key",
        folder.resolve("as.key"),
        "--public-key",
        folder.resolve("as.pub"));
    JsonNode whole =
        JsonMapper.builder()
            .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES, JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES)
            .build()
            .readTree(EVERY_SECTION);
    assertThat(outcomes(whole))
        .allSatisfy(outcome -> assertThat(outcome.code()).as(outcome.err()).isZero());

    List<JsonNode> variants = new ArrayList<>();
    omitEach(whole, "", variants);
    assertThat(variants).hasSizeGreaterThan(100);
    for (JsonNode variant : variants) {
      for (Outcome outcome : outcomes(variant)) {
        assertThat(outcome.code()).as("%s%n%s", outcome.err(), variant).isIn(0, 2);
      }
    }
  }

  private List<Outcome> outcomes(JsonNode config) throws IOException {
    Path file = Files.writeString(folder.resolve("p.yaml"), config.toPrettyString());
    return List.of(
        Outcome.of("router-config", "-c", file, "frr"),
        Outcome.of("router-config", "-c", file, "bird"),
        Outcome.of("router-config", "-c", file, "bird", "--egress", "agent"));
  }

  private static void omitEach(JsonNode whole, String pointer, List<JsonNode> variants) {
    JsonNode parent = whole.at(pointer);
    List<String> names = new ArrayList<>();
    parent.fieldNames().forEachRemaining(names::add);
    for (int i = 0; i < parent.size(); i++) {
      JsonNode variant = whole.deepCopy();
      Iterator<JsonNode> children = variant.at(pointer).elements();
      for (int skipped = 0; skipped <= i; skipped++) {
        children.next();
      }
      children.remove();
      variants.add(variant);
      omitEach(
          whole, pointer + "/" + (parent.isArray() ? String.valueOf(i) : names.get(i)), variants);
    }
  }
}
