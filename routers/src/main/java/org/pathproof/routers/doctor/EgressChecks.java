package org.pathproof.routers.doctor;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.prober.egress.EgressInspector;
import org.pathproof.routers.driver.Findings;

/** Whether a probe could leave toward each neighbour, and its reply come back. */
final class EgressChecks {
  private final RouterConfig router;
  private final Findings found;
  private final Map<String, Integer> filterModes = new TreeMap<>();

  EgressChecks(RouterConfig router, Findings found) {
    this.router = router;
    this.found = found;
  }

  void run() throws IOException {
    Map<IpAddress, Egress> egresses = new LinkedHashMap<>();
    router
        .neighbors()
        .forEach(
            (address, neighbor) ->
                egresses.put(
                    address, new Egress(address, null, neighbor.device(), neighbor.source())));
    router.relays().forEach(relay -> egresses.put(relay.nextHop(), relay.egress()));
    try (EgressInspector inspector = new EgressInspector()) {
      egresses.forEach((nextHop, egress) -> inspect(inspector, nextHop, egress));
    }
    filters();
  }

  private void inspect(EgressInspector inspector, IpAddress nextHop, Egress egress) {
    try {
      EgressInspector.Way way = inspector.inspect(egress, nextHop.family());
      if (nextHop.family() == Family.IPV4) {
        filterModes.put(way.link(), way.rpFilter());
      }
      if (way.source() == null && !egress.relayed()) {
        found.warn(
            "egress",
            nextHop + ": " + way.link() + " has no address that a reply could reach",
            "set this neighbour's 'source'");
      } else {
        found.ok(
            "egress",
            nextHop
                + ": probes leave on "
                + way.link()
                + (way.source() == null ? "" : " from " + way.source()));
      }
    } catch (IOException e) {
      String detail = nextHop + ": " + e.getMessage();
      if (egress.relayed()) {
        found.fail("egress", detail, "run the scripts of 'pathproof router-config --egress'");
      } else if (isRouteServer(nextHop) && !router.relays().isEmpty()) {
        found.note("egress", detail, "list the route server's members under 'egress'");
      } else {
        found.fail(
            "egress",
            detail,
            router.address().isLoopback()
                ? "bring its link up, or correct this neighbour's 'address', 'interface' and"
                    + " 'source'"
                : "list it under this router's 'egress'");
      }
    }
  }

  private boolean isRouteServer(IpAddress address) {
    NeighborSettings neighbor = router.neighbors().get(address);
    return neighbor != null && neighbor.role() == NeighborSettings.Role.ROUTE_SERVER;
  }

  private void filters() {
    List<String> filtered =
        filterModes.keySet().stream()
            .filter(link -> filterModes.getOrDefault(link, 0) != 0)
            .toList();
    // In a sysctl's name, a slash stands for a dot within a part.
    String remedy =
        Stream.concat(Stream.of("all"), filtered.stream())
            .map(link -> "net.ipv4.conf." + link.replace('.', '/') + ".rp_filter=0")
            .collect(
                Collectors.joining(" ", "run 'sysctl -w ", "', and keep those in /etc/sysctl.d"));
    if (filterModes.containsValue(1)) {
      found.fail(
          "rp_filter",
          "it is on for "
              + Findings.some(filtered)
              + ", and drops replies on paths that the router does not use",
          remedy);
    } else if (!filtered.isEmpty()) {
      found.warn(
          "rp_filter",
          "it is loose on "
              + Findings.some(filtered)
              + ", and drops replies from a prefix that has no route, such as a rejected one",
          remedy);
    } else if (!filterModes.isEmpty()) {
      found.ok("rp_filter", "it is off on " + Findings.some(filterModes.keySet()));
    }
  }
}
