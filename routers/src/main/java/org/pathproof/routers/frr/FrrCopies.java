package org.pathproof.routers.frr;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.pathproof.policy.steer.CopyCheck;
import org.pathproof.routers.driver.Literals;

/**
 * Finds what would make FRR treat a copy otherwise than its path. A copy comes over iBGP, from
 * another peer, and without a tag.
 */
final class FrrCopies {
  static final String STEER = "PATHPROOF-STEER";
  static final long WEIGHT = 32767;
  private static final String APPLY = "apply 'pathproof router-config' again";
  private static final String KERNEL = "use 'steer: kernel'";
  private static final String ALLOW_POLICY = "bgp route-reflector allow-outbound-policy";
  private static final List<String> BY_SOURCE =
      List.of("match src-peer", "match peer", "match ip route-source");

  /** A hazard with its remedy, and the lines under {@code router bgp} that mend it, if any do. */
  private record Hazard(String cause, List<String> mend) {}

  private final FrrLines config;
  private final RouterConfig router;
  private final List<FrrNeighbor> neighbors;
  private final @Nullable FrrNeighbor agent;

  FrrCopies(FrrLines config, RouterConfig router) {
    this.config = config;
    this.router = router;
    List<FrrNeighbor> all = FrrNeighbor.in(config);
    neighbors = all.stream().filter(neighbor -> !neighbor.isAgent()).toList();
    agent =
        all.stream()
            .filter(
                neighbor ->
                    router.bgp() != null
                        && router.bgp().local().equals(Literals.address(neighbor.name)))
            .findFirst()
            .orElse(null);
  }

  CopyCheck check() {
    if (agent == null) {
      return CopyCheck.unchecked("its configuration does not name the agent as a neighbour");
    }
    return new CopyCheck(
        hazards().map(Hazard::cause).findFirst().orElse(null),
        null,
        neighbors.stream()
            .filter(FrrCopies::withholdsCommunities)
            .flatMap(neighbor -> addresses(neighbor))
            .collect(Collectors.toSet()),
        isWeighted(agent));
  }

  List<String> mends() {
    return hazards().map(Hazard::mend).distinct().flatMap(List::stream).toList();
  }

  /** That of the router's external routes. */
  String distance() {
    return lines()
        .filter(words -> Literals.startsWith(words, "distance", "bgp"))
        .map(words -> Literals.at(words, 2))
        .filter(word -> word.matches("[0-9]{1,3}"))
        .findFirst()
        .orElse("20");
  }

  private Stream<IpAddress> addresses(FrrNeighbor neighbor) {
    IpAddress address = Literals.address(neighbor.name);
    return address != null ? Stream.of(address) : router.neighbors().keySet().stream();
  }

  private static boolean withholdsCommunities(FrrNeighbor neighbor) {
    return Arrays.stream(Family.values())
        .anyMatch(family -> neighbor.turnsOff(family, "send-community"));
  }

  private boolean isWeighted(FrrNeighbor session) {
    Stream<String> others =
        Stream.concat(
            inboundClauses()
                .filter(clause -> clause.startsWith("set weight "))
                .map(clause -> clause.substring("set weight ".length())),
            lines()
                .filter(words -> Literals.at(words, 2).equals("weight"))
                .map(words -> Literals.at(words, 3)));
    return clauses(session.routeMap(Family.IPV4, "in")).anyMatch(("set weight " + WEIGHT)::equals)
        && others.allMatch(
            weight -> weight.matches("[0-9]{1,5}") && Long.parseLong(weight) < WEIGHT);
  }

  private Stream<Hazard> hazards() {
    List<Hazard> found = new ArrayList<>();
    for (Family family : Family.values()) {
      for (FrrNeighbor neighbor : neighbors) {
        exports(neighbor.routeMap(family, "out"), family, found);
        if (neighbor.isOn(family, false, "route-server-client")) {
          found.add(
              unmended(
                  "the route server client "
                      + neighbor.name
                      + " would get a copy with other attributes than its path; "
                      + KERNEL));
        }
        if (isInternal(neighbor)) {
          reflection(neighbor, family, found);
        }
      }
      lines()
          .filter(words -> words.get(0).equals("table-map"))
          .forEach(words -> exports(Literals.at(words, 1), family, found));
      if (agent != null) {
        clauses(agent.routeMap(family, "in"))
            .filter(
                clause ->
                    clause.startsWith("set ")
                        && !clause.startsWith("set weight")
                        && !clause.startsWith("set distance"))
            .forEach(
                clause ->
                    found.add(
                        unmended(
                            "the agent's inbound route-map has "
                                + Text.quoted(clause)
                                + ", which makes a copy differ from its path; remove that")));
      }
    }
    return found.stream();
  }

  private static Hazard unmended(String cause) {
    return new Hazard(cause, List.of());
  }

  private void exports(@Nullable String map, Family family, List<Hazard> found) {
    boolean tags = inboundClauses().anyMatch(clause -> clause.startsWith("set tag"));
    boolean ranked = agent != null && agent.isOn(family, false, "addpath-tx-all-paths");
    for (String clause : clauses(map).sorted().toList()) {
      String where =
          "route-map " + Text.quoted(requireNonNull(map)) + " has " + Text.quoted(clause);
      if ((tags && clause.startsWith("match tag"))
          || BY_SOURCE.stream().anyMatch(clause::startsWith)) {
        found.add(
            unmended(
                where
                    + ", which a copy would escape, and so it could leak; filter by community, or "
                    + KERNEL));
      } else if (!ranked
          && agent != null
          && agent.isOn(family, family == Family.IPV4, "activate")
          && clause.startsWith("match local-preference")) {
        found.add(
            unmended(where + ", and the router does not tell the agent a path's own; " + APPLY));
      }
    }
  }

  /** To an iBGP neighbour a copy is a reflected route, which FRR leaves as it is. */
  private void reflection(FrrNeighbor neighbor, Family family, List<Hazard> found) {
    // With other clients, a mend would change their routes too.
    boolean mendable =
        neighbors.stream()
            .noneMatch(
                other ->
                    Arrays.stream(Family.values())
                        .anyMatch(one -> other.isOn(one, false, "route-reflector-client")));
    String name = "the iBGP neighbour " + neighbor.name;
    if (neighbor.isOn(family, false, "next-hop-self")
        && !neighbor.isOn(family, false, "next-hop-self", "force")
        && !neighbor.isOn(family, false, "next-hop-self", "all")) {
      found.add(
          new Hazard(
              name
                  + " has plain 'next-hop-self', and could not resolve a copy's next hop; "
                  + (mendable ? APPLY : "add 'force', or " + KERNEL),
              mendable
                  ? List.of(
                      "address-family " + Values.label(family) + " unicast",
                      " neighbor " + neighbor.groupOrName() + " next-hop-self force",
                      "exit-address-family")
                  : List.of()));
    }
    if (clauses(neighbor.routeMap(family, "out")).anyMatch(clause -> clause.startsWith("set "))
        && !has(ALLOW_POLICY)) {
      found.add(
          new Hazard(
              "the route-map toward "
                  + name
                  + " would set nothing on a copy; "
                  + (mendable ? APPLY : "add '" + ALLOW_POLICY + "', or " + KERNEL),
              mendable ? List.of(ALLOW_POLICY) : List.of()));
    }
    if (agent != null
        && agent.isOn(family, family == Family.IPV4, "activate")
        && !agent.isOn(family, false, "route-reflector-client")) {
      found.add(
          unmended(
              name
                  + " would lose the prefix, since the agent is no route-reflector client; "
                  + APPLY));
    }
    if (has("bgp cluster-id")) {
      found.add(unmended(name + " would drop a copy if it shares the 'bgp cluster-id'; " + KERNEL));
    }
    if (has("no bgp client-to-client reflection")
        && neighbor.isOn(family, false, "route-reflector-client")) {
      found.add(
          unmended(
              name + " would lose the prefix, since reflection between clients is off; " + KERNEL));
    }
  }

  private boolean isInternal(FrrNeighbor neighbor) {
    String remote = neighbor.value("remote-as");
    return remote.equals("internal")
        || remote.equals("auto")
        || Objects.equals(Literals.asn(remote), config.asn);
  }

  private Stream<String> inboundClauses() {
    return neighbors.stream()
        .flatMap(
            neighbor ->
                Arrays.stream(Family.values())
                    .flatMap(family -> Stream.ofNullable(neighbor.routeMap(family, "in"))))
        .distinct()
        .flatMap(this::clauses);
  }

  private Stream<String> clauses(@Nullable String name) {
    RouteMap map = name == null ? null : config.routeMaps.get(name);
    return map == null ? Stream.empty() : map.clauses(config.routeMaps);
  }

  private Stream<List<String>> lines() {
    return Stream.concat(
        config.bgp.stream(), config.families.values().stream().flatMap(List::stream));
  }

  private boolean has(String start) {
    return lines().anyMatch(words -> Literals.startsWith(words, start.split(" ", -1)));
  }
}
