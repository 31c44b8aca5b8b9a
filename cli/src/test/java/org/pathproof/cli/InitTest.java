package org.pathproof.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigLoader;
import org.pathproof.config.RouterConfig;
import org.pathproof.routers.Drivers;
import org.pathproof.testkit.Requirements;

/** {@code init} on files as people write them. The lab tests run it on live routers. */
class InitTest {
  static final String FRR =
      """
      frr version 10.3
      hostname border-1
      interface lo
      ip address 192.0.2.101/32
      interface eth0
      ip address 192.0.2.1/30
      rpki
       rpki cache tcp 2001:db8::53 3323 preference 2
       rpki cache ssh 192.0.2.53 22 user /key preference 3
      router bgp 1.10
      bgp default local-preference 90
      neighbor TRANSIT peer-group
      neighbor TRANSIT remote-as 65003
      neighbor TRANSIT local-role customer
      neighbor TRANSIT route-map TRANSIT-IN in
      neighbor 192.0.2.2 peer-group TRANSIT
      neighbor 192.0.2.2 password hunter2
      neighbor 192.0.2.6 remote-as external
      neighbor 2001:DB8::2 remote-as 65001
      neighbor 192.0.2.102 remote-as internal
      neighbor 192.0.2.77 remote-as 65077
      neighbor swp1 interface remote-as external
      bgp listen range 198.51.100.0/24 peer-group TRANSIT
      address-family ipv4 unicast
       neighbor 192.0.2.6 route-map MIXED in
       no neighbor 2001:DB8::2 activate
       no neighbor 192.0.2.77 activate
      address-family ipv6 unicast
       neighbor 2001:DB8::2 activate
      address-family l2vpn evpn
       neighbor 192.0.2.77 activate
      router bgp 65099 vrf red
       neighbor 192.0.2.99 remote-as 65098
      route-map TRANSIT-IN deny 5
       match ip address prefix-list BOGONS
      route-map TRANSIT-IN permit 10
       call COMMON
      route-map COMMON permit 10
       set local-preference 200
       call TRANSIT-IN
      route-map MIXED permit 10
       match community GOLD
       set local-preference 300
      route-map MIXED permit 20
      """;

  @TempDir Path folder;

  private Path file(String name, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private Config load(Outcome init) throws IOException {
    assertThat(init.code()).as(init.err()).isZero();
    return ConfigLoader.load(file("pathproof.yaml", init.out()), Drivers.ALL);
  }

  private static List<String> neighbors(RouterConfig router) {
    return router.neighbors().values().stream()
        .map(
            one ->
                one.address()
                    + " "
                    + one.asn()
                    + " "
                    + one.preference()
                    + " "
                    + one.role()
                    + " "
                    + one.device())
        .toList();
  }

  @Test
  void readsFrrWithPeerGroupsAndWithoutIndentation() throws IOException {
    Outcome init = Outcome.of("init", "--from", file("frr.conf", FRR));
    Config config = load(init);
    RouterConfig router = config.router("border-1");

    assertThat(router.asn()).isEqualTo(65546);
    assertThat(neighbors(router))
        .containsExactly(
            "192.0.2.2 65003 200 provider null",
            "192.0.2.6 null 100 null null",
            "2001:db8::2 65001 90 null null");
    assertThat(router.refresh().command()).startsWith("vtysh");
    assertThat(router.bgp().remote()).hasToString("192.0.2.101");
    assertThat(config.rpki().vrps()).containsExactly(URI.create("rtr://[2001:db8::53]:3323"));
    assertThat(router.rtr()).as("nothing is enforced").isNull();
    assertThat(router.steer()).isEqualTo(RouterConfig.Steer.OFF);
    assertThat(init.out()).containsOnlyOnce("preference varies").doesNotContain("hunter2");
    assertThat(init.err())
        .contains("'red'", "'192.0.2.102'", "'swp1'", "'198.51.100.0/24'", "validates origins");
  }

  @Test
  void readsBirdWithTemplatesConstantsAndIncludes() throws IOException {
    file(
        "peers/a.conf",
        "protocol bgp one from transit { neighbor 192.0.2.2 as THEIRS; ipv4 { import table; } ; }");
    file(
        "peers/b.conf",
        """
        protocol bgp from transit { neighbor fe80::2 % 'eth0.7'; neighbor as 65001; local role rs_client; ipv4 { import all; }; }
        protocol bgp inner { local as OURS; neighbor 192.0.2.102 internal; ipv4; }
        protocol bgp red from transit { vrf "red"; neighbor 192.0.2.99 as 65099; }
        """);
    Path bird =
        file(
            "bird.conf",
            """
            router id 192.0.2.101; # protocol bgp commented {
            define OURS = 65004; define THEIRS = 65003; define HIGH = 200;
            /* protocol bgp gone { local as 1; neighbor 192.0.2.66 as 2; ipv4; } */
            include "pathproof.conf";
            function prefer() int unused; { bgp_local_pref = HIGH; }
            filter from_transit prefix set bogons; { if net ~ [10.0.0.0/8{8,32}] then reject "#}"; prefer(); accept; }
            protocol rpki { remote "rpki.example.net" port 8282; }
            template bgp transit { local 192.0.2.1 as OURS; ipv4 { import filter from_transit; import limit 10; }; }
            include "peers/*.conf";
            """);

    Outcome init = Outcome.of("init", "--from", bird);
    Config config = load(init);
    RouterConfig router = config.router("router");

    assertThat(router.asn()).isEqualTo(65004);
    assertThat(router.input()).isEqualTo(RouterConfig.Input.BGP);
    assertThat(neighbors(router))
        .containsExactly("192.0.2.2 65003 200 null null", "fe80::2 65001 100 route-server eth0.7");
    assertThat(config.rpki().vrps()).containsExactly(URI.create("rtr://rpki.example.net:8282"));
    assertThat(init.err())
        .contains("pathproof.conf' is missing", "'inner'", "'red'", "add 'version'");
  }

  @Test
  void aFileSavedOnWindowsGivesTheSameResult() throws IOException {
    Path frr = file("frr.conf", FRR);
    String clean = Outcome.of("init", "--from", frr).out();
    Files.writeString(frr, FRR.replace("\n", "\r\n"), StandardCharsets.UTF_16);

    assertThat(Outcome.of("init", "--from", frr).out()).isEqualTo(clean).contains("border-1");
  }

  @Test
  void theRoutersTextCannotAddSettings() throws IOException {
    String hostile =
        FRR.replace("border-1", "x\",refresh:[reboot]").replace("2001:db8::53", "\"]#");

    Config config = load(Outcome.of("init", "--from", file("a\nstate-dir: b", hostile)));

    assertThat(config.routers()).extracting(RouterConfig::name).containsExactly("router");
    assertThat(config.rpki().vrps()).isEmpty();
    assertThat(config.stateDir()).hasToString("/var/lib/pathproof");
  }

  @Test
  void replacesAFileOnlyWhenForced() throws IOException {
    Path frr = file("frr.conf", FRR);
    Path output = file("mine.yaml", "mine".repeat(1000));

    Outcome.of("init", "--from", frr, "-o", output).assertFailed(2, "--force");
    assertThat(output).content().startsWith("mine");
    assertThat(Outcome.of("init", "--from", frr, "-o", output, "--force").code()).isZero();
    assertThat(ConfigLoader.load(output, Drivers.ALL).routers()).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          routers: []                                               | neither FRR's
          frr version 8.4                                           | no 'router bgp ASN'
          protocol device { }                                       | no 'protocol bgp'
          protocol bgp { local as 1; neighbor 192.0.2.2 as 2; }     | BIRD 2 or 3
          include "router.conf";                                    | nested
          include "[";                                              | cannot include
          """)
  void namesWhatIsWrongWithAFile(String text, String cause) throws IOException {
    Outcome.of("init", "--from", file("router.conf", text)).assertFailed(2, "router.conf", cause);
  }

  @Test
  void aFileCutAnywhereGivesAConfigurationOrAReason() throws IOException {
    for (String name : List.of("frr.conf", "bird.conf")) {
      String text =
          Files.readString(
              Requirements.projectRoot().resolve("containerlab/nodes/edge").resolve(name));
      for (int length = 0; length < text.length(); length += 23) {
        Outcome init = Outcome.of("init", "--from", file(name, text.substring(0, length)));
        if (init.code() == 0) {
          assertThat(load(init).routers()).hasSize(1);
        } else {
          init.assertFailed(2, name);
        }
      }
    }
  }
}
