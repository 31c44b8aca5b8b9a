package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RouterConfigTest {
  @TempDir Path folder;

  private Outcome run(String settings, Object... command) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("p.yaml"),
            "bmp: {listen: '10.9.0.2:11019'}\n"
                + "routers:\n"
                + "  - {name: edge, asn: 65004, address: 10.9.0.1, "
                + settings
                + "}\n");
    return Outcome.of(Stream.concat(Stream.of(command), Stream.of("-c", file)).toArray());
  }

  @Test
  void hintsGoToStandardErrorOnly() throws IOException {
    Outcome outcome = run("kind: frr", "router-config", "edge");
    assertThat(outcome.code()).isZero();
    assertThat(outcome.err()).contains("no neighbors", "no version");
    assertThat(outcome.out())
        .doesNotContain("note")
        .doesNotContain(" deny ")
        .contains("bmp connect 10.9.0.2 port 11019");
  }

  @Test
  void theRouteMapPassesEverythingFromItsFirstLineOn() throws IOException {
    String settings = "kind: frr, rtr: {listen: '10.9.0.2:3323'}";
    assertThat(
            run(settings, "router-config", "edge")
                .out()
                .lines()
                .filter(line -> !line.startsWith("!")))
        .startsWith("route-map PATHPROOF permit 100", " description everything else passes", "exit")
        .contains("route-map PATHPROOF permit 10");
  }

  @Test
  void withoutAFeedEveryEntryThatActsOnOneIsRemoved() throws IOException {
    List<String> made =
        run("kind: frr, rtr: {listen: '10.9.0.2:3323'}", "router-config", "edge")
            .out()
            .lines()
            .filter(line -> line.startsWith("route-map PATHPROOF ") && !line.endsWith(" 100"))
            .map(line -> "no " + line)
            .toList();
    assertThat(
            run("kind: frr, rtr: off", "router-config", "edge")
                .out()
                .lines()
                .filter(line -> line.startsWith("no route-map")))
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(made);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "kind: bird, input: bgp|routers[0].input|needs a session",
        "kind: frr, input: bgp, bgp: {local: 10.9.0.2}|routers[0].input|use 'bmp'",
        "kind: frr, bgp: {local: 10.9.0.1}|bgp.local|an IPv4 address of its own",
        "kind: frr, bgp: {local: 10.9.0.2, password: 'a b'}|bgp.password|without spaces",
        "kind: frr, bgp: {local: 10.9.0.2, stear: true}|bgp.stear|did you mean 'steer'",
        "kind: frr, refresh: vtysh -c x|routers[0].refresh|as a list",
        "kind: bird, neighbors: [{address: 192.0.2.2, id: 5}, {address: 192.0.2.6, id:"
            + " 5}]|neighbors[1].id|another 'id'",
        "kind: frr, egress: {next-hops: [{address: 192.0.2.2}]}|next-hops[0]|source: ADDRESS",
        "kind: frr, egress: {next-hops: [{address: 192.0.2.2, vxlan: 1}, {address: 192.0.2.6,"
            + " vxlan: 1}]}|next-hops[1]|its own source or vxlan",
        "kind: frr, egress: {next-hops: [{address: '2001:db8::2', source:"
            + " '2001:db8:9::2'}]}|next-hops[0]|egress.via"
      })
  void aWrongSettingIsNamedWithItsRemedy(String settings, String key, String remedy)
      throws IOException {
    run(settings, "check-config").assertFailed(2, "p.yaml:3", key, remedy);
  }
}
