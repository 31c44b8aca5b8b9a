package org.pathproof.routers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigLoader;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.steer.CopyCheck;
import org.pathproof.routers.driver.RouterSetup;

/**
 * What in a router's configuration would treat a copy otherwise than its path. Lines are separated
 * by semicolons.
 */
class CopyCheckTest {
  private static final String FRR =
      """
      route-map PATHPROOF-STEER permit 100
       set weight 32767
      router bgp 65004
       neighbor 127.0.0.3 remote-as 65004
       neighbor 127.0.0.3 description pathproof
       neighbor 127.0.0.3 route-reflector-client
       neighbor 127.0.0.3 route-map PATHPROOF-STEER in
       neighbor 192.0.2.2 remote-as 65003
       neighbor 192.0.2.2 route-map IN in
       neighbor 192.0.2.2 route-map OUT out
       neighbor CORE peer-group
       neighbor CORE remote-as internal
       neighbor 10.0.0.2 peer-group CORE
      """;

  @TempDir Path folder;
  private Config config;

  private RouterSetup read(String kind, String text) throws IOException {
    config =
        ConfigLoader.load(
            Files.writeString(
                folder.resolve("pathproof.yaml"),
                "routers: [{name: edge, kind: %s, asn: 65004, address: 192.0.2.101, rtr: off, steer: bgp, bgp: {local: 127.0.0.3, remote: 192.0.2.101}}]"
                    .formatted(kind)),
            Drivers.ALL);
    return Drivers.readFile(Files.writeString(folder.resolve("router.conf"), text));
  }

  private CopyCheck frr(String lines) throws IOException {
    return read("frr", FRR + lines.replace("; ", "\n"))
        .dialect()
        .checkCopies(config.router("edge"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          neighbor CORE next-hop-self | plain 'next-hop-self'
          neighbor 10.0.0.2 route-map X out; route-map X permit 1; set metric 5 | would set nothing
          bgp cluster-id 10.0.0.0 | cluster-id
          no neighbor 127.0.0.3 route-reflector-client | no route-reflector client
          neighbor CORE route-reflector-client; no bgp client-to-client reflection | between clients
          neighbor 192.0.2.2 route-server-client | route server client
          route-map OUT permit 1; call X; route-map X deny 1; match src-peer 192.0.2.6 | match src-peer
          route-map OUT deny 1; match tag 7; route-map IN permit 1; set tag 7 | match tag
          table-map X; route-map X deny 1; match peer 192.0.2.6 | match peer
          route-map OUT deny 1; match local-preference 100 | match local-preference
          route-map PATHPROOF-STEER permit 5; set community none | set community none
          """)
  void frrIsDeclined(String lines, String cause) throws IOException {
    assertThat(frr(lines).hazard()).contains(cause, "; ");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "neighbor CORE next-hop-self; neighbor CORE next-hop-self force",
        "route-map OUT permit 1; match tag 7",
        "route-map UNUSED deny 1; match src-peer 192.0.2.6",
        "neighbor 192.0.2.2 next-hop-self"
      })
  void frrIsNot(String lines) throws IOException {
    assertThat(frr(lines)).isEqualTo(new CopyCheck(null, null, Set.of(), true));
  }

  @Test
  void hiddenCommunitiesAndRivalWeightsAreNoted() throws IOException {
    assertThat(frr("no neighbor 192.0.2.2 send-community; neighbor 192.0.2.2 weight 40000"))
        .isEqualTo(new CopyCheck(null, null, Set.of(IpAddress.parse("192.0.2.2")), false));
  }

  @Test
  void aMendIsWrittenOnlyWhereItChangesNoOtherRoute() throws IOException {
    for (boolean reflects : List.of(false, true)) {
      RouterSetup setup =
          read(
              "frr",
              FRR
                  + "neighbor CORE next-hop-self\ndistance bgp 150 200 200\n"
                  + (reflects ? "neighbor CORE route-reflector-client" : ""));
      String generated = setup.driver().configuration(config, config.router("edge"), setup);
      assertThat(generated).contains("set distance 150");
      assertThat(generated.contains("neighbor 10.0.0.2 next-hop-self force")).isEqualTo(!reflects);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          export where (65004, 1) !~ bgp_community; next hop self; |
          export where is_ours(); | uses 'proto'
          export where learned = 1; | uses 'learned'
          export all; next hop self ebgp; | next hop self ebgp
          """)
  void bird(String channel, String cause) throws IOException {
    String hazard =
        read(
                "bird",
                "attribute int learned; function is_ours() { return proto ~ \"own*\"; }\n"
                    + "protocol bgp up { local as 65004; neighbor 192.0.2.2 as 65003; ipv4 { "
                    + channel
                    + " }; }")
            .dialect()
            .checkCopies(config.router("edge"))
            .hazard();
    assertThat(cause == null ? hazard == null : hazard.contains(cause)).as(hazard).isTrue();
  }
}
