package org.pathproof.bgp.speaker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pathproof.bgp.speaker.Routes.V4;
import static org.pathproof.bgp.speaker.Routes.V6;
import static org.pathproof.bgp.speaker.SpeakerFixture.eventually;

import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.epoll.EpollIoHandler;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.Prefix;

/** Sessions with the installed BIRD and FRR, signed with TCP-MD5. */
class RealRoutersTest {
  private static final long AS = 4_200_000_001L;
  private static final String PASSWORD = "sesame";
  private static final int ROUTER_PORT = 1179;
  private static final int OUR_PORT = 2179;
  private static final Prefix THEIRS_V4 = Prefix.parse("198.51.100.0/24");
  private static final Prefix THEIRS_V6 = Prefix.parse("2001:db8:2::/48");

  private final SealedNetwork network = new SealedNetwork();
  private final Recorder heard = new Recorder();
  private final EventLoopGroup group =
      new MultiThreadIoEventLoopGroup(1, EpollIoHandler.newFactory());
  private final BgpSpeaker speaker = new BgpSpeaker(group);
  @TempDir Path folder;

  @BeforeEach
  void seal() throws Exception {
    network.open("192.0.2.254/32", "2001:db8::fe/128", "2001:db8::3/128");
  }

  @AfterEach
  void close() throws Exception {
    speaker.close();
    group.shutdownGracefully(0, 5, TimeUnit.SECONDS).sync();
    network.close();
  }

  @ParameterizedTest(name = "from {0}, we dial: {2}, our AS: {3}")
  @CsvSource({
    "127.0.0.3, 192.0.2.254, true, 4200000001",
    "127.0.0.3, 192.0.2.254, false, 4200000001",
    "2001:db8::3, 2001:db8::fe, true, 64500",
    "2001:db8::3, 2001:db8::fe, false, 4200000001"
  })
  void bird(String local, String remote, boolean dial, long ourAs) throws Exception {
    Files.writeString(
        folder.resolve("bird.conf"),
        """
        log stderr all;
        router id 192.0.2.254;
        protocol device {}
        protocol static { ipv4; route 198.51.100.0/24 blackhole; }
        protocol static { ipv4; route 198.51.100.0/24 unreachable; }
        protocol static { ipv6; route 2001:db8:2::/48 blackhole; }
        protocol bgp agent {
          local %s port %d as %d;
          neighbor %s port %d as %d;
          multihop; strict bind; passive %s; connect delay time 1; connect retry time 1;
          password "%s";
          ipv4 { import all; export all; add paths tx; next hop address 192.0.2.9; };
          ipv6 { import all; export all; add paths tx; next hop address 2001:db8::9; };
        }
        """
            .formatted(
                remote, ROUTER_PORT, AS, local, OUR_PORT, ourAs, dial ? "on" : "off", PASSWORD));
    BgpSession session = add(local, remote, dial, ourAs, PASSWORD);
    network.start(
        folder.resolve("log"), "bird", "-f", "-c", file("bird.conf"), "-s", file("bird.ctl"));

    exercise(
        session,
        () -> birdc("show route all protocol agent"),
        () -> birdc("reload in agent"),
        "64500 4200000000",
        "(64500,7)",
        "(64500, 1, 2)");

    assertThat(heard.events).contains("end of IPv4", "end of IPv6");
    assertThat(heard.routes.keySet())
        .extracting(Nlri::prefix)
        .containsExactlyInAnyOrder(THEIRS_V4, THEIRS_V4, THEIRS_V6);
    speaker.close();
    eventually()
        .untilAsserted(
            () ->
                assertThat(birdc("show protocols all agent"))
                    .contains("Received: Administrative shutdown"));
    eventually()
        .untilAsserted(
            () ->
                assertThat(birdc("show route"))
                    .contains(THEIRS_V6.toString())
                    .doesNotContain(V6.toString()));
  }

  @ParameterizedTest(name = "we dial: {0}, our AS: {1}")
  @CsvSource({"true, 4200000001", "false, 4200000001", "true, 64500"})
  void frr(boolean dial, long ourAs) throws Exception {
    Files.writeString(
        folder.resolve("bgpd.conf"),
        """
        router bgp %d
         bgp router-id 192.0.2.254
         no bgp ebgp-requires-policy
         no bgp network import-check
         neighbor 127.0.0.3 remote-as %d
         neighbor 127.0.0.3 port %d
         neighbor 127.0.0.3 password %s
         neighbor 127.0.0.3 update-source 192.0.2.254
         neighbor 127.0.0.3 timers connect 1
         %s
         %s
         address-family ipv4 unicast
          network 198.51.100.0/24
          neighbor 127.0.0.3 addpath-tx-all-paths
         exit-address-family
         address-family ipv6 unicast
          network 2001:db8:2::/48
          neighbor 127.0.0.3 activate
          neighbor 127.0.0.3 addpath-tx-all-paths
         exit-address-family
        """
            .formatted(
                AS,
                ourAs,
                OUR_PORT,
                PASSWORD,
                dial ? "neighbor 127.0.0.3 passive" : "",
                ourAs == AS ? "" : "neighbor 127.0.0.3 ebgp-multihop"));
    BgpSession session = add("127.0.0.3", "192.0.2.254", dial, ourAs, PASSWORD);
    network.start(
        folder.resolve("log"),
        "bgpd",
        "--no_zebra",
        "--skip_runas",
        "-P",
        "0",
        "-l",
        "192.0.2.254",
        "-p",
        "" + ROUTER_PORT,
        "-f",
        file("bgpd.conf"),
        "-i",
        file("bgpd.pid"),
        "-z",
        file("zserv"),
        "--vty_socket",
        folder.toString(),
        "--log",
        "stdout");

    exercise(
        session,
        () -> vtysh("show bgp ipv4 unicast " + V4) + vtysh("show bgp ipv6 unicast " + V6),
        () -> vtysh("clear bgp ipv4 unicast * soft in"),
        "64500 4200000000",
        "64500:7",
        "64500:1:2");

    eventually()
        .untilAsserted(
            () ->
                assertThat(heard.routes.keySet())
                    .extracting(Nlri::prefix)
                    .contains(THEIRS_V4, THEIRS_V6));
    speaker.close();
    eventually()
        .untilAsserted(() -> assertThat(vtysh("show bgp neighbors")).contains("Administrative"));
    eventually()
        .untilAsserted(
            () ->
                assertThat(vtysh("show bgp ipv6 unicast"))
                    .contains(THEIRS_V6.toString())
                    .doesNotContain(V6.toString()));
  }

  @Test
  void sessionsOnOnePortEachNeedTheirOwnPassword() throws Exception {
    List<BgpSession> callers = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      String caller = "127.0.1." + (i + 1);
      add("127.0.0.3", caller, false, AS, "key" + i);
      SessionSettings settings =
          new SessionSettings(
              caller,
              AS,
              AS,
              IpAddress.parse(caller),
              IpAddress.parse(caller),
              IpAddress.parse("127.0.0.3"),
              OUR_PORT,
              true,
              0,
              Arrays.asList("key0", "key1", "key0", null).get(i),
              Duration.ZERO,
              Duration.ofMillis(100));
      callers.add(network.call(() -> speaker.add(settings, new Recorder())));
    }

    for (BgpSession caller : callers.subList(0, 2)) {
      eventually().until(() -> caller.status().state().equals("established"));
    }
    for (BgpSession caller : callers.subList(2, 4)) {
      eventually()
          .untilAsserted(() -> assertThat(caller.status().lastError()).contains("same password"));
    }
    eventually()
        .untilAsserted(() -> assertThat(heard.events).filteredOn("established"::equals).hasSize(2));
  }

  /** Announces, has the router ask for a refresh, and withdraws. */
  private void exercise(
      BgpSession session, Callable<String> show, Callable<String> refresh, String... attributes)
      throws Exception {
    session.announce(V4, Routes.VIA_V4);
    session.announce(V6, Routes.VIA_V6);
    eventually()
        .untilAsserted(
            () ->
                assertThat(show.call())
                    .as(Files.readString(folder.resolve("log")))
                    .contains(V4.toString(), V6.toString(), "192.0.2.1", "2001:db8::1")
                    .contains(attributes));
    eventually().until(() -> session.status().updatesSent() >= 4);
    long sent = session.status().updatesSent();
    assertThat(session.status().addPath()).isTrue();

    refresh.call();
    eventually().until(() -> session.status().updatesSent() > sent);
    session.withdraw(V4);
    eventually()
        .untilAsserted(
            () -> assertThat(show.call()).contains(V6.toString()).doesNotContain(V4.toString()));
    assertThat(heard.events).noneMatch(event -> event.startsWith("down"));
  }

  private BgpSession add(String local, String remote, boolean dial, long ourAs, String password)
      throws Exception {
    SessionSettings settings =
        new SessionSettings(
            remote,
            ourAs,
            AS,
            IpAddress.parse("192.0.2.100"),
            IpAddress.parse(local),
            IpAddress.parse(remote),
            ROUTER_PORT,
            dial,
            dial ? 0 : OUR_PORT,
            password,
            Duration.ofSeconds(90),
            Duration.ofMillis(200));
    // The event loop's thread starts here, and so inside the namespace.
    return network.call(() -> speaker.add(settings, heard));
  }

  private String birdc(String command) throws Exception {
    return network.run("birdc", "-s", file("bird.ctl"), command);
  }

  private String vtysh(String command) throws Exception {
    return network.run("vtysh", "--vty_socket", folder.toString(), "-d", "bgpd", "-c", command);
  }

  private String file(String name) {
    return folder.resolve(name).toString();
  }
}
