package org.pathproof.routers.bird;

import java.net.InetSocketAddress;
import java.util.List;
import org.pathproof.config.AttestationConfig;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.Marks;
import org.pathproof.routers.bird.BirdVersions.Syntax;
import org.pathproof.routers.driver.Listening;

/**
 * A file for BIRD 2 or 3 to include. Without a {@code version} it keeps to the language that they
 * share, which cannot shorten the settle times.
 */
final class BirdConfig {
  /**
   * Just above a BGP route's preference. Setting the gateway spares the lookup that an iBGP next
   * hop would need.
   */
  private static final String COPY_IMPORT =
      "filter { preference = 101; gw = bgp_next_hop; accept; }";

  private final Config config;
  private final RouterConfig router;

  BirdConfig(Config config, RouterConfig router) {
    this.config = config;
    this.router = router;
  }

  String text() {
    if (router.version() != null && !has(Syntax.RPKI_PROTOCOL)) {
      throw new ConfigException(
          "router '" + router.name() + "' is BIRD 1, which has no RTR client; use BIRD 2 or 3");
    }
    RouterConfig.Rtr rtr = router.rtr();
    RouterConfig.Bgp bgp = router.bgp();
    String input = router.input() == RouterConfig.Input.BGP && bgp != null ? session(bgp) : bmp();
    if (router.isBackup()) {
      return String.join(
          "\n",
          "# pathproof's backup, for router "
              + router.name()
              + ". Include this file after the primary's.\n",
          rtr == null ? "" : cache(rtr, "pathproof_backup"),
          input);
    }
    BirdFilter filter = new BirdFilter(config.policy(), router, has(Syntax.RETURN_TYPES));
    return String.join(
        "\n",
        header(),
        rtr == null ? "# rtr is off, so the router is told nothing.\n" : feed(rtr),
        filter.text(),
        router.input() == RouterConfig.Input.BGP ? exportFilter() + "\n" + input : input);
  }

  private boolean has(Syntax syntax) {
    return BirdVersions.SYNTAX.of(router.version()).contains(syntax);
  }

  private String header() {
    return """
    # pathproof, for router %s. Include this file before your filters.
    # Call pathproof() before 'accept' in import filters, and give their channels 'import table on'.
    # Export to the kernel only 'where !pathproof_rejected()'.
    """
        .formatted(router.name());
  }

  private String feed(RouterConfig.Rtr rtr) {
    return tables("pathproof_feed")
        + (router.pair() == null ? "" : tables("pathproof_backup"))
        + "\n"
        + cache(rtr, "pathproof_feed");
  }

  private String tables(String name) {
    return "roa4 table %1$s4%2$s\nroa6 table %1$s6%2$s\n".formatted(name, settleTimes());
  }

  /** The name of one of this agent's protocols. */
  private String named(String protocol) {
    return (router.isBackup() ? "pathproof_backup_" : "pathproof_") + protocol;
  }

  private String cache(RouterConfig.Rtr rtr, String tables) {
    return """
    protocol rpki %1$s {
      remote %2$s port %3$s;
      retry %4$s;
      roa4 { table %5$s4; };
      roa6 { table %5$s6; };
    }
    """
        .formatted(
            named("rtr"),
            Listening.agentAddress(rtr.listen(), router),
            rtr.listen().getPort(),
            rtr.settings().retry().toSeconds(),
            tables);
  }

  /** BIRD 2 reloads whole neighbours for any change, so it gathers changes for longer. */
  private String settleTimes() {
    if (router.version() == null) {
      return "; # Set the router's 'version', and verdicts act seconds sooner.";
    }
    if (has(Syntax.DIGEST_SETTLE_TIME)) {
      return " { digest settle time 10 ms 100 ms; export settle time 1 ms 10 ms; }";
    }
    return has(Syntax.SETTLE_TIME) ? " { min settle time 100 ms; max settle time 1 s; }" : ";";
  }

  private String exportFilter() {
    return """
    filter pathproof_to_agent {
      if source != RTS_BGP then reject;%3$s
      bgp_large_community.delete([(%1$s, *, *)]);
      if pathproof_neighbor() != 0 then bgp_large_community.add((%1$s, %2$s, pathproof_neighbor()));
      accept;
    }
    """
        .formatted(
            Integer.toUnsignedString(Marks.GLOBAL),
            Marks.neighborTag(0).first(),
            router.takesCopies() ? "\n  if proto ~ \"pathproof_*\" then reject;" : "");
  }

  private String session(RouterConfig.Bgp bgp) {
    return """
    # Shows the agent every path, held and rejected ones too. 'rr client' adds those from iBGP.
    protocol bgp %1$s {
      local %2$s port %3$s as %4$s;
      neighbor %5$s port %6$s as %4$s;
      passive %7$s;
      hold time %8$s;%9$s
      connect delay time 1;
      connect retry time 2;
      error wait time 1, 5;
      rr client;
      interpret communities off;
      ipv4 { import %10$s; export filter pathproof_to_agent; add paths tx; next hop keep; extended next hop; };
      ipv6 { import %10$s; export filter pathproof_to_agent; add paths tx; next hop keep; };
    }
    """
        .formatted(
            named("agent"),
            bgp.remote(),
            bgp.port(),
            router.asn(),
            bgp.local(),
            bgp.listenPort(),
            bgp.mode() == RouterConfig.Mode.DIAL ? "on" : "off",
            bgp.holdTime().toSeconds(),
            password(bgp),
            router.takesCopies() ? COPY_IMPORT : "none");
  }

  /** A second file, since it names the operator's filters and so must come after them. */
  String exportSessions() {
    List<AttestationConfig.Session> sessions = router.attestation().sessions();
    StringBuilder text =
        new StringBuilder(
            "# pathproof's export sessions, for router "
                + router.name()
                + ". Include this file after your filters.\n");
    for (int i = 0; i < sessions.size(); i++) {
      RouterConfig.Bgp bgp = sessions.get(i).bgp();
      String policy = sessions.get(i).policy();
      text.append(
          """
          protocol bgp %s {
            local %s port %d as %d;
            neighbor %s port %d as %d;
            multihop;
            passive %s;
            hold time %d;%s
            connect retry time 2;
            error wait time 1, 5;
            # The agent ignores next hops, but the session may have no address of that family.
            ipv4 { import none; export %11$s; next hop address 192.0.0.8; };
            ipv6 { import none; export %11$s; next hop address 100::1; };
          }
          """
              .formatted(
                  named("exports" + (i + 1)),
                  bgp.remote(),
                  bgp.port(),
                  router.asn(),
                  bgp.local(),
                  bgp.listenPort(),
                  sessions.get(i).asn(),
                  bgp.mode() == RouterConfig.Mode.DIAL ? "on" : "off",
                  bgp.holdTime().toSeconds(),
                  password(bgp),
                  policy == null ? "all" : "filter " + policy));
    }
    return text.toString();
  }

  private String password(RouterConfig.Bgp bgp) {
    if (bgp.password() == null) {
      return "";
    }
    return (has(Syntax.AUTHENTICATION_METHOD) ? "\n  authentication md5;" : "")
        + "\n  password \""
        + bgp.password()
        + "\";";
  }

  private String bmp() {
    if (router.version() != null && !has(Syntax.BMP_PROTOCOL)) {
      throw new ConfigException(
          "router '"
              + router.name()
              + "' is a BIRD without BMP; set 'input: bgp' and 'bgp: {local: 127.0.0.3, remote:"
              + " ADDRESS}', with an address that the router has on lo");
    }
    InetSocketAddress listen = config.bmp().listen();
    return """
    protocol bmp %s {
      station address ip %s port %s;
      monitoring rib in pre_policy;
    }
    """
        .formatted(named("bmp"), Listening.agentAddress(listen, router), listen.getPort());
  }
}
