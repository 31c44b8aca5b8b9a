package org.pathproof.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Settings under which probes would be lost, or credited to another path, are refused. */
class EgressConfigTest {
  private static final String CONFIG =
      """
      bmp: {listen: "10.0.0.10:11019"}
      routers:
        - {name: other, kind: frr, asn: 65004, address: 10.0.0.2, rtr: off, egress: {via: [10.0.0.102],
           next-hops: [{address: 192.0.2.10, vxlan: 9}, {address: 192.0.2.14, source: 10.0.0.14}]}}
        - {name: edge, kind: frr, asn: 65004, address: 10.0.0.1, egress: {via: [%s], next-hops: [%s]}}
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          '' | '' | has no egress.next-hops
          '' | {address: 192.0.2.2} | 'vxlan: NUMBER'
          '' | {address: 192.0.2.2, source: 10.0.0.11} | add to egress.via
          '' | {address: "fe80::2", vxlan: 1} | global address
          '' | {address: 192.0.2.2, vxlan: 1, source: "2001:db8::1"} | like the next hop
          '' | {address: 192.0.2.2, vxlan: 1}, {address: 192.0.2.2, vxlan: 2} | listed twice
          '' | {address: 192.0.2.2, vxlan: 1}, {address: 192.0.2.6, vxlan: 1} | could not tell
          '' | {address: 192.0.2.2, vxlan: 9} | also has vxlan 9
          10.0.0.101, 10.0.0.103 | '' | one of each family
          10.0.0.102 | {address: 192.0.2.2, source: 10.0.0.11} | also reached via 10.0.0.102
          10.0.0.101 | {address: 192.0.2.2, source: 10.0.0.1} | cannot be the agent
          10.0.0.101 | {address: 192.0.2.2, source: 10.0.0.10} | give that next hop a spare source
          10.0.0.101 | {address: 192.0.2.2, source: 10.0.0.11}, {address: 192.0.2.6, source: 10.0.0.11} | could not tell
          """)
  void aMistakeIsNamed(String via, String nextHops, String complaint) throws IOException {
    Path file =
        Files.writeString(folder.resolve("pathproof.yaml"), CONFIG.formatted(via, nextHops));
    Outcome.of("router-config", "-c", file, "edge", "--egress", "router")
        .assertFailed(2, complaint);
  }
}
