package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckConfigTest {
  private static final String ROUTER = "{name: edge, kind: frr, asn: 65004, address: 127.0.0.1}";

  @TempDir Path folder;

  private Outcome check(String yaml) throws IOException {
    return Outcome.of("check-config", "-c", Files.writeString(folder.resolve("p.yaml"), yaml));
  }

  @Test
  void aGoodFileIsSummedUp() throws IOException {
    assertThat(check("routers: [" + ROUTER + "]").text())
        .endsWith(
            "p.yaml is good: 1 router, 0 targets; probes: ping; pending: pass; invalid: demote\n");
  }

  @Test
  void rpkiInputsThatWouldYieldNothingAreNoted() throws IOException {
    Outcome.of(
            "rpv",
            "init",
            "--dir",
            folder,
            "--resources",
            "AS65005",
            "--rsync-uri",
            "rsync://ca.example/repo/")
        .text();
    Files.writeString(
        folder.resolve("old.json"),
        """
        {"metadata": {"buildtime": "2020-01-01T00:00:00Z"},
         "roas": [{"prefix": "203.0.113.0/24", "maxLength": 24, "asn": 65005}]}
        """);
    String start = "routers: [" + ROUTER + "]\nrpki: {vrps: [old.json], tals: [ta.tal], ";
    assertThat(check(start + "repository: absent}").text())
        .contains("older than rpki.max-age", "ta.tal: a trust anchor", "absent: no such folder");
    assertThat(check(start + "repository: ., max-age: off}").text())
        .doesNotContain("older than", "no such folder");
  }

  /** A tilde stands for a line break. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          probes: {}                           | 2: probes: unknown key           | did you mean 'probe'?
          state_dir: x                         | 2: state_dir: unknown key        | did you mean 'state-dir'?
          probe:~  rate: 5~  Tiemout: 1s       | 4: probe.Tiemout: unknown key    | did you mean 'timeout'?
          zebra: {}                            | 2: zebra: unknown key            | choose from state-dir, bmp
          probe: {timeout: 300}                | 2: probe.timeout: '300'          | a number and a unit
          probe: {timeout: 2h}                 | 2: probe.timeout: 2h             | use 1ms to 1m
          probe: {attempts: 0}                 | 2: probe.attempts: '0'           | from 1 to 100
          probe: {rate: 2.000}                 | 2: probe.rate: '2.000'           | whole number
          probe: {enabled: maybe}              | 2: probe.enabled: 'maybe'        | true or false
          probe: {method: udp}                 | 2: probe.method: 'udp'           | choose from ping, tls
          probe: {trust: absent.pem}           | 2: probe.trust: cannot read      | relative paths start
          probe: {trust: p.yaml}               | 2: probe.trust:                  | BEGIN CERTIFICATE
          probe: ping                          | 2: probe: expected               | with the keys enabled
          probe: {port: [1, 2]}                | 2: probe.port: expected          | single value
          probe: {rate: !!binary AAAA}         | 2: probe.rate:                   | whole number
          probe: {}~probe: {}                  | 3: probe: already set on line 2  | keep one
          api: {listen: 9323}                  | 2: api.listen: '9323'            | write it like
          api: {listen: "0.0.0.0:11019"}       | 2: api.listen: BMP already       | another port
          api: {listen: "127.0.0.1:70000"}     | 2: api.listen: '70000'           | 1 to 65535
          api:~  listen: [::1]:9323            | 3: not valid YAML                | quotes
          bmp: &b {}~api: *b                   | 3: api: YAML aliases             | write the value out
          probe:~\trate: 5                     | 3: not valid YAML: a tab         | indent with spaces
          probe: {}~state-dir: a\007b          | 3: not valid YAML                | remove
          ---~probe: {}                        | 3: a second YAML document        | remove the '---'
          targets: {prefix: 10.0.0.0/8}        | 2: targets: expected a list      | start each item
          targets: [{prefix: 10.0.0.0/8}]      | 2: targets[0].address: missing   | add a line like
          targets: [{prefix: 10.0.0.1/8}]      | 2: targets[0].prefix:            | 10.0.0.0/8
          targets-file: absent.txt             | 2: targets-file: cannot read     | relative paths start
          targets:~- prefix: 10.0.0.0/8~  address: 11.0.0.1 | 4: targets[0].address: | choose a host within
          probe: {enabled: no}~policy: {pending: hold}      | 3: policy.pending:     | use 'pass'
          """)
  void aFaultGivesFileLineKeyAndRemedy(String yaml, String place, String remedy)
      throws IOException {
    check("routers: [" + ROUTER + "]\n" + yaml.replace('~', '\n'))
        .assertFailed(2, "p.yaml:" + place, remedy);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          name: core,  | ``                        | name: missing           | 'name: edge'
          core         | edge                      | name: another router    | its own name
          core         | "a;b"                     | name: 'a;b'             | letters, digits
          other        | junos                     | kind: 'junos'           | choose from frr
          65005        | 4294967296                | asn: '4294967296'       | 1 to 4294967295
          127.0.0.2    | 127.0.0.1                 | address: router 'edge'  | told apart
          127.0.0.2    | 0.0.0.0                   | address: 0.0.0.0        | connects from
          127.0.0.2    | core.example              | address: 'core.example' | address
          }            | , neighbours: []}         | neighbours: unknown key | 'neighbors'
          }            | , version: latest}        | version: 'latest'       | "8.4.4"
          }            | , rtr: {refresh: 1h}}     | rtr.expire:             | raise it
          }            | , neighbors: [{address: 10.0.0.1}, {address: 10.0.0.1}]} | neighbors[1].address: | keep one
          """)
  void soDoesAFaultInARouter(String good, String bad, String key, String remedy)
      throws IOException {
    String second = "{name: core, kind: other, asn: 65005, address: 127.0.0.2}".replace(good, bad);
    check("routers:\n- " + ROUTER + "\n- " + second)
        .assertFailed(2, "p.yaml:3: routers[1]." + key, remedy);
  }

  @Test
  void whatIsNoConfigurationIsNamed() throws IOException {
    check("").assertFailed(2, "p.yaml:1: routers: missing");
    check("[".repeat(5_000)).assertFailed(2, "p.yaml:1: not valid YAML");
    Outcome.of("run", "-c", folder.resolve("absent.yaml"))
        .assertFailed(2, "absent.yaml: no such file");
    Outcome.of("check-config", "-c", folder).assertFailed(2, folder + ": cannot read it");
  }

  @ParameterizedTest
  @ValueSource(strings = {"stauts", "cert", "run", "routes --peer x", "explain", "status --all"})
  void badUsageExitsWithTwo(String line) {
    Outcome outcome = Outcome.of((Object[]) line.split(" ", -1));
    assertThat(outcome.code()).isEqualTo(2);
    assertThat(outcome.err()).startsWith("pathproof: ").doesNotContain("Exception");
  }
}
