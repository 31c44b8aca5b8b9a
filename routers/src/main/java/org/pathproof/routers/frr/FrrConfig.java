package org.pathproof.routers.frr;

import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.AttestationConfig;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.Marks;
import org.pathproof.model.Trait;
import org.pathproof.policy.feed.OriginFeed;
import org.pathproof.routers.driver.Listening;

/**
 * Lines for {@code vtysh -f}. They can be applied again after the settings change, so each
 * route-map entry also undoes what other settings would have put there.
 */
final class FrrConfig {
  /** The entries that act on the feed. Left behind without one, they would hold routes for ever. */
  private static final List<Integer> FEED_ENTRIES = List.of(30, 23, 22, 21, 20, 10, 9);

  private final Config config;
  private final RouterConfig router;
  private final @Nullable FrrCopies copies;
  private final StringBuilder text = new StringBuilder();

  FrrConfig(Config config, RouterConfig router, @Nullable FrrSetup setup) {
    this.config = config;
    this.router = router;
    copies = setup != null && router.takesCopies() ? new FrrCopies(setup.lines(), router) : null;
  }

  String text() {
    line(
        "! pathproof, for router "
            + router.name()
            + ". Apply with vtysh -f. bgpd needs -M rpki -M bmp.");
    if (router.rtr() != null) {
      line("! Add 'call PATHPROOF' to each permitting entry of your inbound route-maps.");
    }
    // Before its first sync FRR matches no RPKI state at all. This entry comes first because FRR
    // applies line by line, and a map that is already called would deny until it is there.
    entry(100, "everything else passes");
    RouterConfig.Rtr rtr = router.rtr();
    if (rtr != null) {
      cache(rtr);
      lists();
      invalidEntry();
      pendingEntries();
    } else {
      FEED_ENTRIES.forEach(sequence -> line("no route-map PATHPROOF permit " + sequence));
    }

    bgp();
    return text.toString();
  }

  private void line(String line) {
    text.append(line).append('\n');
  }

  private void entry(int sequence, String description, String... clauses) {
    line("route-map PATHPROOF permit " + sequence);
    line(" description " + description);
    Arrays.stream(clauses).forEach(clause -> line(" " + clause));
    line("exit");
  }

  private void cache(RouterConfig.Rtr rtr) {
    String transport =
        FrrVersions.SYNTAX.of(router.version()).contains(FrrVersions.Syntax.CACHE_NAMES_TRANSPORT)
            ? "tcp "
            : "";
    line("rpki");
    line(" rpki retry_interval " + rtr.settings().retry().toSeconds());
    line(
        " rpki cache "
            + transport
            + Listening.agentAddress(rtr.listen(), router)
            + " "
            + rtr.listen().getPort()
            + " preference "
            + (router.isBackup() ? 2 : 1));
    line("exit");
  }

  private void lists() {
    line("bgp large-community-list expanded PATHPROOF-FLAGGED seq 5 permit _429496729[45]:");
    line("bgp community-list standard PATHPROOF-NO-EXPORT seq 5 permit no-export");
    line("bgp community-list standard PATHPROOF-NO-ADVERTISE seq 5 permit no-advertise");
    line("bgp as-path access-list PATHPROOF-AS-SET seq 5 permit [}]$");
    line(
        "ip prefix-list PATHPROOF-SHORT seq 5 permit 0.0.0.0/0 le "
            + (OriginFeed.shortestWithVerdict(Family.IPV4) - 1));
    line(
        "ipv6 prefix-list PATHPROOF-SHORT seq 5 permit ::/0 le "
            + (OriginFeed.shortestWithVerdict(Family.IPV6) - 1));
  }

  /** Never a deny: FRR would not bring the route back, nor report its withdrawal. */
  private void invalidEntry() {
    boolean reject = config.policy().invalid() == Config.OnInvalid.REJECT;
    boolean onlyFlagged = config.onlyFlaggedRoutesCanBeInvalid();
    String scope =
        onlyFlagged ? "match large-community PATHPROOF-FLAGGED" : "no match large-community";
    String distance = reject ? "set distance 255" : "no set distance";
    entry(
        9,
        "invalid, and not to be advertised anyway",
        "match rpki invalid",
        scope,
        "match community PATHPROOF-NO-ADVERTISE",
        "set local-preference 0",
        distance);
    entry(
        10,
        reject ? "invalid: neither used nor exported" : "invalid: used only as a last resort",
        "match rpki invalid",
        scope,
        "set local-preference 0",
        distance,
        community(reject, "no-advertise"),
        mark(reject, Marks.REJECTED));
  }

  private void pendingEntries() {
    boolean hold = config.policy().pending() == Config.OnPending.HOLD;
    entry(20, "RTR cannot release a path that ends in an AS_SET", "match as-path PATHPROOF-AS-SET");
    entry(21, "nor a very short IPv4 prefix", "match ip address prefix-list PATHPROOF-SHORT");
    entry(22, "nor a very short IPv6 prefix", "match ipv6 address prefix-list PATHPROOF-SHORT");
    entry(23, "not to be exported anyway", "match community PATHPROOF-NO-EXPORT");
    entry(
        30,
        hold ? "pending: used, but not exported" : "pending: passes",
        "match rpki notfound",
        "match large-community PATHPROOF-FLAGGED",
        community(hold, "no-export"),
        mark(hold, Marks.HELD));
  }

  private static String community(boolean set, String name) {
    return set ? "set community " + name + " additive" : "no set community";
  }

  /** Tells the agent that a community is ours, so that a steered copy can go without it. */
  private static String mark(boolean set, LargeCommunity mark) {
    return set ? "set large-community " + mark + " additive" : "no set large-community";
  }

  private void steeringMaps() {
    if (router.takesCopies()) {
      line("route-map PATHPROOF-STEER permit 99");
      line(" description a copy stands for an external route");
      line(" set distance " + (copies == null ? "20" : copies.distance()));
      line(" on-match next");
      line("exit");
    }
    if (steers()) {
      line("route-map PATHPROOF-PATHS permit 10");
      line(" description the agent steers by the router's own ranks");
      line("exit");
    }
    line("route-map PATHPROOF-STEER permit 100");
    line(" description above any learned route, below the router's own");
    line(" set weight " + FrrCopies.WEIGHT);
    line("exit");
  }

  private boolean steers() {
    return router.steer() != RouterConfig.Steer.OFF;
  }

  /**
   * Opens a family's section for one of the agent's sessions. Returns false, and closes it, if the
   * router would refuse that session.
   */
  private boolean activate(String neighbor, Family family, RouterConfig.Bgp bgp) {
    line(" address-family " + keyword(family) + " unicast");
    if (family == Family.IPV6
        && router.has(Trait.NEEDS_IPV6_ON_SESSION_LINK)
        && !hasIpv6Beside(bgp.remote())) {
      line("  ! IPv6 needs a global IPv6 address on the interface that has " + bgp.remote() + ".");
      line("  no" + neighbor + "activate");
      line(" exit-address-family");
      return false;
    }
    line(" " + neighbor + "activate");
    return true;
  }

  /** Where the interface cannot be seen, a router that has IPv6 neighbours is taken to have one. */
  private boolean hasIpv6Beside(IpAddress address) {
    try {
      NetworkInterface link =
          router.isLocal() ? NetworkInterface.getByInetAddress(address.toInetAddress()) : null;
      if (link != null) {
        return link.inetAddresses()
            .map(IpAddress::of)
            .anyMatch(own -> own.family() == Family.IPV6 && own.isOrdinaryUnicast());
      }
    } catch (SocketException e) {
      line("  ! This host's addresses could not be read.");
    }
    return Stream.concat(Stream.of(address), router.neighbors().keySet().stream())
        .anyMatch(one -> one.family() == Family.IPV6);
  }

  /** Returns how the session's lines start. */
  private String connection(RouterConfig.Bgp bgp, long agentAs) {
    String neighbor = " neighbor " + bgp.local() + " ";
    line(neighbor + "remote-as " + agentAs);
    line(neighbor + "description pathproof");
    line(neighbor + "update-source " + bgp.remote());
    line((bgp.mode() == RouterConfig.Mode.DIAL ? "" : " no") + neighbor + "passive");
    if (bgp.mode() != RouterConfig.Mode.DIAL) {
      line(neighbor + "port " + bgp.listenPort());
      line(neighbor + "timers connect 2");
    }
    if (bgp.password() != null) {
      line(neighbor + "password " + bgp.password());
    }
    return neighbor;
  }

  private void exportSession(AttestationConfig.Session session) {
    String neighbor = connection(session.bgp(), session.asn());
    line(neighbor + "ebgp-multihop");
    for (Family family : Family.values()) {
      if (!activate(neighbor, family, session.bgp())) {
        continue;
      }
      line(" " + neighbor + "route-map PATHPROOF-NOTHING in");
      line(
          " "
              + neighbor
              + "route-map "
              + Objects.requireNonNullElse(session.policy(), "PATHPROOF-EVERYTHING")
              + " out");
      line(" exit-address-family");
    }
  }

  private void session(RouterConfig.Bgp bgp) {
    String neighbor = connection(bgp, router.asn());
    for (Family family : Family.values()) {
      if (!activate(neighbor, family, bgp)) {
        continue;
      }
      // Without it, BMP reports the steered routes as withdrawals, which looks like a fault.
      line(" " + neighbor + "soft-reconfiguration inbound");
      // Otherwise other iBGP neighbours would lose the prefix when the steered route becomes best.
      line(" " + neighbor + "route-reflector-client");
      line(" " + neighbor + "route-map PATHPROOF-STEER in");
      if (steers()) {
        line(" " + neighbor + "addpath-tx-all-paths");
      }
      line(" " + neighbor + "route-map PATHPROOF-" + (steers() ? "PATHS" : "NOTHING") + " out");
      line(" exit-address-family");
    }
  }

  private void bgp() {
    RouterConfig.Bgp session = router.bgp();
    if (session != null) {
      steeringMaps();
    }
    List<AttestationConfig.Session> exports = router.attestation().sessions();
    if (session != null || !exports.isEmpty()) {
      line("route-map PATHPROOF-NOTHING deny 10");
      line("exit");
    }
    if (!exports.isEmpty()) {
      line("route-map PATHPROOF-EVERYTHING permit 10");
      line("exit");
    }
    line("router bgp " + router.asn());
    exports.forEach(this::exportSession);
    if (session != null) {
      session(session);
    }
    if (copies != null) {
      copies.mends().forEach(mend -> line(" " + mend));
    }
    for (Family family : Family.values()) {
      List<IpAddress> neighbors =
          router.neighbors().keySet().stream()
              .filter(address -> address.family() == family)
              .toList();
      if (!neighbors.isEmpty()) {
        line(" address-family " + keyword(family) + " unicast");
        neighbors.forEach(
            address -> line("  neighbor " + address + " soft-reconfiguration inbound"));
        line(" exit-address-family");
      }
    }
    line(" bmp targets " + (router.isBackup() ? "pathproof-backup" : "pathproof"));
    for (Family family : Family.values()) {
      line("  bmp monitor " + keyword(family) + " unicast pre-policy");
      line("  bmp monitor " + keyword(family) + " unicast post-policy");
    }
    InetSocketAddress listen = config.bmp().listen();
    line(
        "  bmp connect "
            + Listening.agentAddress(listen, router)
            + " port "
            + listen.getPort()
            + " min-retry 500 max-retry 2000");
    line(" exit");
    line("exit");
  }

  private static String keyword(Family family) {
    return Values.label(family);
  }
}
