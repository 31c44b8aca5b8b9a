package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.testkit.Requirements;

/**
 * {@code doctor} on the lab's router files, each with one fault. The lab tests run it on live
 * routers.
 */
class DoctorTest {
  private static final Path EDGE = Requirements.projectRoot().resolve("containerlab/nodes/edge");

  @TempDir Path folder;

  /** The findings above {@code ok} about the router, after one text is replaced in every file. */
  private List<String> findings(String kind, String before, String after) throws IOException {
    String agent =
        Files.readString(EDGE.resolve("pathproof.yaml"))
            .replaceFirst(
                "(?s)probe:.*?policy:\n  pending: hold", "probe: {enabled: false}\npolicy:")
            .replace("/var/lib/pathproof", "state")
            .replace("kind: frr", "kind: " + kind)
            .replace("8.4.4", kind.equals("frr") ? "8.4.4" : "2.0.12");
    Path config = Files.writeString(folder.resolve("pathproof.yaml"), agent);
    String ours = Outcome.of("router-config", "-c", config, "edge").text();
    String own = Files.readString(EDGE.resolve(kind + ".conf")).replace("/etc/pathproof/", "");
    Map<String, String> files =
        Map.of(
            "pathproof.yaml",
            agent,
            "main.conf",
            kind.equals("frr") ? "frr version 8.4.4\n" + own + ours : own,
            "router.conf",
            ours,
            "exports.conf",
            "",
            "daemons",
            "bgpd_options=\"-A 127.0.0.1 -M rpki -M bmp\"");
    assertThat(files.values()).anyMatch(text -> text.contains(before));
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue().replace(before, after));
    }

    Outcome doctor =
        Outcome.of(
            "doctor",
            "-c",
            config,
            "--from",
            folder.resolve("main.conf"),
            "--json",
            "--api",
            Loopback.endpoint());

    List<String> findings =
        ApiClient.MAPPER
            .readTree(doctor.out())
            .valueStream()
            .filter(
                finding ->
                    finding.hasNonNull("router") && !finding.path("level").asText().equals("ok"))
            .map(
                finding ->
                    Stream.of("level", "check", "detail", "remedy")
                        .map(name -> finding.path(name).asText())
                        .collect(Collectors.joining(": ")))
            .toList();
    assertThat(doctor.out()).contains("no agent answers");
    assertThat(doctor.code()).as("no agent is a failure; %s", doctor.err()).isOne();
    return findings;
  }

  @Test
  void aRefreshOnAnOldFrrIsAWarning() throws IOException {
    assertThat(findings("frr", "    asn: 65004", "    refresh: ['true']\n    asn: 65004"))
        .anyMatch(line -> line.startsWith("warning: refresh: during a refresh, version 8.4.4"));
  }

  @Test
  void whatWouldTreatACopyOtherwiseIsAFailure() throws IOException {
    assertThat(findings("frr", "match as-path CUSTOMER", "match peer 192.0.2.10"))
        .anyMatch(
            line ->
                line.startsWith(
                    "failure: steering: it is declined, since route-map 'TO-UPSTREAM'"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"frr", "bird"})
  void aGoodRouterHasOnlyANoteAboutItsCustomer(String kind) throws IOException {
    assertThat(findings(kind, "", ""))
        .singleElement()
        .asString()
        .startsWith("note")
        .contains("is not called for")
        .doesNotContain("pstream");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          frr  | ` -M bmp"`                            | "                       | failure: modules: bgpd lacks bmp: add '-M bmp'
          frr  | neighbor 192.0.2.6 soft-reconf        | ! | failure: soft-reconfiguration: it is off for 192.0.2.6 (IPv4, FROM-UPSTREAM2),
          frr  | ` call PATHPROOF`                     | !                       | warning: route-map: no listed neighbour
          frr  | route-map TO-UPSTREAM permit 10       | route-map FROM-UPSTREAM1 permit 5 | warning: route-map: some routes are accepted without PATHPROOF, from 192.0.2.2
          frr  | route-map PATHPROOF permit 10         | route-map OWN deny 10   | failure: rpki: route-map OWN denies
          frr  | invalid: reject                       | invalid: demote         | failure: router-config: the router lacks route-map PATHPROOF for these settings
          frr  | port 11019                            | port 5000               | failure: router-config: the router lacks BMP to 127.0.0.1:11019
          frr  | rpki cache                            | !                       | failure: router-config: the router lacks the RPKI cache
          frr  | frr version 8.4.4                     | frr version 9.1         | failure: refresh: FRR 9.1 does not
          frr  | frr version 8.4.4                     | frr version 9.1         | warning: router: it runs 9.1
          frr  | kind: frr                             | kind: bird              | failure: router:
          frr  | version: "8.4.4"                      | refresh: [./absent]     | failure: refresh: there is no program
          frr  | version: "8.4.4"                      | rtr: off                | failure: rpki: this router has 'rtr: off', but PATHPROOF still acts
          frr  | version: "8.4.4"                      | rtr: off                | warning: rpki: this router has 'rtr: off', but FRR still has the cache
          frr  | asn: 65004                            | asn: 65009              | failure: router: it is AS65004
          frr  | address: 192.0.2.10                   | address: 192.0.2.11     | warning: neighbors: the router has no unicast session with 192.0.2.11
          frr  | address: 192.0.2.10                   | address: 192.0.2.11     | note: neighbors: not listed: 192.0.2.10
          frr  | coalesce-time 0                       | no neighbor 192.0.2.2 send-community large | warning: communities
          bird | ipv6 { import table on;               | ipv6 {                  | failure: import-table: it is off for upstream1_v6
          bird | bgp_local_pref = 200;                 | if net.len < 9 then accept; | warning: filter: some routes are accepted without pathproof(), from upstream1_v4
          bird | `  pathproof();`                      | `  # pathproof();`      | warning: filter: no listed neighbour
          bird | ` && !pathproof_rejected()`           | ` `                     | failure: kernel-export: kernel4, kernel6
          bird | include "router.conf";                | ` `                     | failure: router-config: it is not included
          bird | invalid: reject                       | invalid: demote         | failure: router-config: the included file is for other settings
          """)
  void findsTheFault(String kind, String before, String after, String finding) throws IOException {
    assertThat(findings(kind, before, after)).anyMatch(line -> line.startsWith(finding));
  }
}
