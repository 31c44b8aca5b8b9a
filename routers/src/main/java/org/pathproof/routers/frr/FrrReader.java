package org.pathproof.routers.frr;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterVersion;
import org.pathproof.config.Values;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Text;
import org.pathproof.routers.driver.Literals;
import org.pathproof.routers.driver.RouterSetup;
import org.pathproof.routers.driver.Session;

/** Reads FRR's configuration. */
final class FrrReader {
  private final FrrLines config;
  private final long asn;

  private FrrReader(FrrLines config, long asn) {
    this.config = config;
    this.asn = asn;
  }

  static RouterSetup read(
      String origin,
      String text,
      @Nullable RouterVersion running,
      @Nullable Set<String> modules,
      List<IpAddress> hostAddresses) {
    FrrLines config = new FrrLines(text);
    if (config.asn == null) {
      throw new ConfigException(
          origin + ": there is no 'router bgp ASN' for the default VRF; set up BGP first");
    }
    FrrReader reader = new FrrReader(config, config.asn);
    Map<Boolean, List<FrrNeighbor>> byOwner =
        FrrNeighbor.in(config).stream().collect(Collectors.partitioningBy(FrrNeighbor::isAgent));
    List<FrrNeighbor> neighbors = requireNonNull(byOwner.get(false));
    return new RouterSetup(
        origin,
        running == null ? config.version : running,
        config.hostname,
        config.asn,
        Stream.of(config.loopbackAddresses, hostAddresses)
            .flatMap(List::stream)
            .distinct()
            .toList(),
        neighbors.stream()
            .map(reader::session)
            .filter(session -> !session.imports().isEmpty())
            .toList(),
        config.caches,
        config.otherInstances.stream()
            .distinct()
            .map(
                name ->
                    "the BGP instance "
                        + Text.quoted(name)
                        + " is left out: only the default VRF is checked")
            .toList(),
        reader.setup(modules, neighbors, requireNonNull(byOwner.get(true))));
  }

  private FrrSetup setup(
      @Nullable Set<String> modules, List<FrrNeighbor> neighbors, List<FrrNeighbor> agents) {
    return new FrrSetup(
        modules,
        lines("bmp", "connect")
            .map(words -> Literals.endpoint(Literals.at(words, 2), Literals.after(words, "port")))
            .toList(),
        Arrays.stream(Family.values())
            .filter(
                family ->
                    lines("bmp", "monitor", Values.label(family), "unicast", "pre-policy")
                        .findAny()
                        .isPresent())
            .collect(Collectors.toSet()),
        config.routeMaps,
        agents.stream()
            .flatMap(agent -> Stream.ofNullable(Literals.address(agent.name)))
            .collect(Collectors.toSet()),
        neighbors.stream()
            .filter(FrrReader::withholdsLargeCommunities)
            .map(neighbor -> neighbor.name)
            .toList(),
        config);
  }

  private static boolean withholdsLargeCommunities(FrrNeighbor neighbor) {
    return Arrays.stream(Family.values())
        .anyMatch(
            family ->
                !neighbor.isOn(family, true, "send-community", "large")
                    || !neighbor.isOn(family, true, "send-community", "all"));
  }

  private Session session(FrrNeighbor neighbor) {
    String remote = neighbor.value("remote-as");
    Long remoteAs = remote.equals("internal") ? Long.valueOf(asn) : Literals.asn(remote);
    IpAddress address = Literals.address(neighbor.name);
    String device = address == null ? "" : neighbor.value("interface");
    return new Session(
        neighbor.name,
        address,
        remoteAs,
        device.isEmpty() ? null : device,
        Session.roleOpposite(neighbor.value("local-role")),
        !Objects.equals(remoteAs, asn) && !neighbor.has("ebgp-multihop"),
        Arrays.stream(Family.values())
            .filter(family -> neighbor.isOn(family, isActiveByDefault(family), "activate"))
            .map(family -> inbound(neighbor, family))
            .toList());
  }

  private boolean isActiveByDefault(Family family) {
    return family == Family.IPV4
        ? lines("no", "bgp", "default", "ipv4-unicast").findAny().isEmpty()
        : lines("bgp", "default", "ipv6-unicast").findAny().isPresent();
  }

  private Session.Import inbound(FrrNeighbor neighbor, Family family) {
    long fallback =
        lines("bgp", "default", "local-preference")
            .flatMap(words -> Stream.ofNullable(Literals.preference(Literals.at(words, 3))))
            .findFirst()
            .orElse(NeighborSettings.DEFAULT_PREFERENCE);
    boolean keeps = neighbor.isOn(family, false, "soft-reconfiguration", "inbound");
    String name = neighbor.routeMap(family, "in");
    if (RouteMap.OURS.equals(name)) {
      return new Session.Import(family, keeps, name, Session.Calls.ALL, fallback);
    }
    RouteMap map = name == null ? null : config.routeMaps.get(name);
    return map == null
        ? new Session.Import(family, keeps, name, Session.Calls.NONE, fallback)
        : new Session.Import(
            family,
            keeps,
            name,
            map.calls(config.routeMaps),
            map.preference(fallback, config.routeMaps));
  }

  private Stream<List<String>> lines(String... start) {
    return config.bgp.stream().filter(words -> Literals.startsWith(words, start));
  }
}
