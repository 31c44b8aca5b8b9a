package org.pathproof.routers.frr;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.RouterVersion;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.routers.driver.Literals;

/**
 * FRR's configuration, sorted by the section that each line is in. Like FRR, it goes by keywords:
 * files that people write have any indentation, and often no {@code exit}.
 */
final class FrrLines {
  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final Set<String> OTHER_SECTIONS =
      Set.of("router", "interface", "vrf", "line", "bfd", "key");
  private static final Set<String> CLAUSES = Set.of("match", "set", "call", "on-match", "continue");

  private enum Section {
    OTHER,
    LOOPBACK,
    ROUTE_MAP,
    BGP
  }

  /** The lines of the default BGP instance that are in no address family. */
  final List<List<String>> bgp = new ArrayList<>();

  /** Its lines for each unicast family. Those outside any family count for IPv4. */
  final Map<Family, List<List<String>>> families = new EnumMap<>(Family.class);

  final Map<String, RouteMap> routeMaps = new LinkedHashMap<>();
  final List<IpAddress> loopbackAddresses = new ArrayList<>();
  final List<String> caches = new ArrayList<>();
  final List<String> otherInstances = new ArrayList<>();
  @Nullable Long asn;
  @Nullable String hostname;
  @Nullable RouterVersion version;

  private Section section = Section.OTHER;
  private List<List<String>> bgpLines = bgp;
  private Set<String> clauses = new HashSet<>();
  private boolean inVrf;

  FrrLines(String text) {
    Arrays.stream(Family.values()).forEach(family -> families.put(family, new ArrayList<>()));
    text.lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty() && !line.startsWith("!") && !line.startsWith("#"))
        .forEach(line -> read(List.of(SPACE.split(line))));
  }

  private void read(List<String> words) {
    if (Literals.startsWith(words, "router", "bgp")) {
      enterBgp(words);
    } else if (words.get(0).equals("route-map") && Literals.at(words, 3).matches("[0-9]{1,9}")) {
      enterRouteMap(words);
    } else if (Literals.startsWith(words, "interface", "lo")) {
      section = Section.LOOPBACK;
    } else if (OTHER_SECTIONS.contains(words.get(0))) {
      section = Section.OTHER;
      inVrf = words.get(0).equals("vrf");
    } else if (words.get(0).equals("exit-vrf")) {
      inVrf = false;
    } else if (Literals.startsWith(words, "frr", "version")) {
      version = Literals.version(Literals.at(words, 2));
    } else if (words.get(0).equals("hostname")) {
      hostname = Literals.at(words, 1);
    } else if (Literals.startsWith(words, "rpki", "cache")) {
      cache(words);
    } else {
      readInSection(words);
    }
  }

  private void enterBgp(List<String> words) {
    String instance = Literals.after(words, "vrf") + Literals.after(words, "view");
    Long number = Literals.asn(Literals.at(words, 2));
    bgpLines = bgp;
    if (instance.isEmpty() || instance.equals("default")) {
      section = Section.BGP;
      asn = number == null ? asn : number;
    } else {
      section = Section.OTHER;
      otherInstances.add(instance);
    }
  }

  private void enterRouteMap(List<String> words) {
    section = Section.ROUTE_MAP;
    clauses =
        routeMaps
            .computeIfAbsent(words.get(1), name -> new RouteMap(new TreeMap<>()))
            .entries()
            .computeIfAbsent(
                Long.valueOf(words.get(3)),
                sequence -> new RouteMap.Entry(words.get(2).equals("permit"), new HashSet<>()))
            .clauses();
  }

  /** A cache over SSH has no port in this place, or a user name after it. */
  private void cache(List<String> words) {
    int host = Literals.at(words, 2).equals("tcp") ? 3 : 2;
    if (!inVrf && Set.of("preference", "source").contains(Literals.at(words, host + 2))) {
      caches.add(Literals.endpoint(words.get(host), words.get(host + 1)));
    }
  }

  private void readInSection(List<String> words) {
    if (section == Section.BGP) {
      readBgp(words);
    } else if (section == Section.ROUTE_MAP && CLAUSES.contains(words.get(0))) {
      clauses.add(String.join(" ", words));
    } else if (section == Section.LOOPBACK && Literals.at(words, 1).equals("address")) {
      Stream.ofNullable(Literals.address(Literals.at(words, 2).replaceFirst("/.*", "")))
          .forEach(loopbackAddresses::add);
    }
  }

  private void readBgp(List<String> words) {
    if (words.get(0).equals("address-family")) {
      bgpLines =
          switch (String.join(" ", words.subList(1, words.size()))) {
            case "ipv4", "ipv4 unicast" -> requireNonNull(families.get(Family.IPV4));
            case "ipv6", "ipv6 unicast" -> requireNonNull(families.get(Family.IPV6));
            default -> new ArrayList<>();
          };
    } else if (words.get(0).startsWith("exit") || Literals.startsWith(words, "bmp", "targets")) {
      bgpLines = bgp;
    } else {
      bgpLines.add(words);
    }
  }
}
