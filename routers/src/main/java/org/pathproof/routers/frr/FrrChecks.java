package org.pathproof.routers.frr;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.routers.driver.Finding;
import org.pathproof.routers.driver.Findings;
import org.pathproof.routers.driver.Programs;
import org.pathproof.routers.driver.RouterSetup;

/** What only FRR can get wrong. */
final class FrrChecks {

  private final RouterConfig router;
  private final RouterSetup setup;
  private final FrrSetup frr;
  private final Findings found;

  FrrChecks(RouterConfig router, RouterSetup setup, FrrSetup frr, Findings found) {
    this.router = router;
    this.setup = setup;
    this.frr = frr;
    this.found = found;
  }

  /** {@code wanted} is the set-up in what {@code router-config} prints. */
  void run(RouterSetup wanted, String apply) {
    modules();
    applied(wanted, (FrrSetup) wanted.dialect(), apply);
    RouteMap steer = frr.routeMaps().get(FrrCopies.STEER);
    if (router.takesCopies()
        && steer != null
        && steer.entries().values().stream().anyMatch(entry -> !entry.permits())) {
      found.warn(
          "steering",
          FrrCopies.STEER + " denies some copies, and those moves will be stuck",
          "remove its 'deny' entries");
    }
    if (router.rtr() != null) {
      rpki(wanted);
    } else {
      leftovers(apply);
    }
    if (!frr.withoutLargeCommunities().isEmpty()) {
      found.warn(
          "communities",
          "BMP leaves out the large communities, and so the validators, from "
              + Findings.some(frr.withoutLargeCommunities()),
          "set 'neighbor NAME send-community large', and strip them in the outbound route-map"
              + " instead");
    }
  }

  /** Reports it if so. The agent's user is taken to be the owner of its state folder. */
  static boolean isShutOutOfBgpd(Config config, Findings found) {
    try {
      String user = Files.getOwner(config.stateDir()).getName();
      PosixFileAttributes socket = Files.readAttributes(Bgpd.SOCKET, PosixFileAttributes.class);
      String group = socket.group().getName();
      if (user.equals("root")
          || user.equals(socket.owner().getName())
          || List.of(Programs.output("id", "-Gn", "--", user).strip().split(" ", -1))
              .contains(group)) {
        return false;
      }
      found.fail(
          "refresh",
          "the user " + user + " may not talk to bgpd",
          "run 'usermod -aG "
              + group
              + " "
              + user
              + "', which gives it full control of FRR, and restart the agent");
      return true;
    } catch (IOException e) {
      // No agent or no FRR has run here yet, which other checks report.
      return false;
    }
  }

  private void modules() {
    Set<String> loaded = frr.modules();
    if (loaded == null) {
      found.note(
          "modules",
          "bgpd's modules are unknown",
          "put FRR's 'daemons' file beside its configuration");
      return;
    }
    List<String> missing =
        Stream.of("rpki", "bmp").filter(module -> !loaded.contains(module)).toList();
    if (missing.isEmpty()) {
      found.ok("modules", "bgpd has rpki and bmp");
      return;
    }
    found.add(
        missing.contains("bmp") || router.rtr() != null
            ? Finding.Level.FAILURE
            : Finding.Level.NOTE,
        "modules",
        "bgpd lacks " + String.join(" and ", missing),
        (missing.contains("rpki") ? "install frr-rpki-rtrlib, " : "")
            + "add '-M "
            + String.join(" -M ", missing)
            + "' to bgpd_options in /etc/frr/daemons, and restart FRR");
  }

  private void applied(RouterSetup wanted, FrrSetup wantedFrr, String apply) {
    List<String> lacking = new ArrayList<>();
    if (!frr.bmpStations().containsAll(wantedFrr.bmpStations())
        || !frr.prePolicy().containsAll(wantedFrr.prePolicy())) {
      lacking.add("BMP to " + Findings.some(wantedFrr.bmpStations()));
    }
    if (!setup.caches().containsAll(wanted.caches())) {
      lacking.add("the RPKI cache " + Findings.some(wanted.caches()));
    }
    if (!frr.agentSessions().containsAll(wantedFrr.agentSessions())) {
      lacking.add("the agent's BGP session");
    }
    wantedFrr
        .routeMaps()
        .forEach(
            (name, map) -> {
              RouteMap actual = frr.routeMaps().get(name);
              // The agent steers without these too, only less well.
              if (name.equals("PATHPROOF-PATHS")) {
                if (actual == null) {
                  found.warn(
                      "steering",
                      "the router does not send the agent its paths, so a drain by local preference"
                          + " goes unseen",
                      apply);
                }
              } else if (actual == null
                  || !actual
                      .entries()
                      .entrySet()
                      .containsAll(
                          (name.equals(FrrCopies.STEER)
                                  ? map.entries().tailMap(100L)
                                  : map.entries())
                              .entrySet())) {
                lacking.add("route-map " + name + (actual == null ? "" : " for these settings"));
              }
            });
    if (lacking.isEmpty()) {
      found.ok("router-config", "it is applied, and up to date");
    } else {
      found.fail("router-config", "the router lacks " + String.join(", ", lacking), apply);
    }
  }

  /** What an earlier configuration with a feed has left in the router. */
  private void leftovers(String apply) {
    RouteMap ours = frr.routeMaps().get(RouteMap.OURS);
    if (ours != null && ours.matchesRpkiState()) {
      found.fail(
          "rpki",
          "this router has 'rtr: off', but PATHPROOF still acts on a feed, and may hold routes",
          apply);
    }
    if (setup.caches().contains(RouterConfig.Rtr.DEFAULT_LISTEN)) {
      found.warn(
          "rpki",
          "this router has 'rtr: off', but FRR still has the cache "
              + RouterConfig.Rtr.DEFAULT_LISTEN,
          "if that was the agent's feed, remove its 'rpki cache' line");
    }
  }

  private void rpki(RouterSetup wanted) {
    List<String> denying =
        frr.routeMaps().entrySet().stream()
            .filter(map -> map.getValue().deniesByRpkiState())
            .map(Map.Entry::getKey)
            .toList();
    if (!denying.isEmpty()) {
      found.fail(
          "rpki",
          "route-map "
              + Findings.some(denying)
              + " denies by RPKI state, and FRR does not bring back a denied route when its verdict"
              + " changes",
          "remove those entries, and set 'policy.invalid: reject'");
    }
    List<String> others =
        setup.caches().stream().filter(cache -> !wanted.caches().contains(cache)).toList();
    if (!others.isEmpty()) {
      found.note(
          "rpki",
          "FRR also has the cache "
              + Findings.some(others)
              + ", and uses only the most preferred that answers",
          "keep preference 1 for the agent, and give the agent the real data in 'rpki.vrps'");
    }
  }
}
