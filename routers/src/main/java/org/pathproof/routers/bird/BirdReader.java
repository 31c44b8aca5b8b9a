package org.pathproof.routers.bird;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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

/** Reads the configuration of BIRD 2 or 3. Filters are read, not run. */
final class BirdReader {
  private static final String RTR_PORT = "323";

  private final List<BirdStatement> config;
  private final BirdSymbols symbols;

  private BirdReader(List<String> tokens) {
    config = BirdStatement.parse(tokens);
    symbols = new BirdSymbols(config);
  }

  static RouterSetup read(
      Path file, String text, @Nullable RouterVersion version, List<IpAddress> hostAddresses) {
    BirdTokens words = new BirdTokens(file, text);
    BirdReader reader = new BirdReader(words.tokens);
    List<String> notes = new ArrayList<>();
    words.missingIncludes.forEach(
        name -> notes.add("the included file " + Text.quoted(name) + " is missing"));
    List<Protocol> bgp = new ArrayList<>();
    for (Protocol protocol : reader.protocols("bgp")) {
      if (protocol.last("vrf").stream().anyMatch(vrf -> !vrf.word(1).equals("default"))) {
        notes.add(Text.quoted(protocol.name()) + " is left out: only the default VRF is checked");
      } else {
        bgp.add(protocol);
      }
    }
    long asn =
        reader
            .commonestAs(bgp)
            .orElseThrow(
                () ->
                    new ConfigException(
                        file
                            + ": there is no 'protocol bgp' with 'local as ASN'; set up BGP"
                            + " first"));
    List<Session> sessions =
        bgp.stream().map(reader::session).filter(session -> !session.imports().isEmpty()).toList();
    if (sessions.isEmpty()) {
      throw new ConfigException(
          file + ": no BGP protocol has an ipv4 or ipv6 channel; pathproof needs BIRD 2 or 3");
    }
    return new RouterSetup(
        file.toString(),
        version,
        reader
            .topLevel("hostname")
            .map(hostname -> BirdTokens.unquoted(hostname.word(1)))
            .findFirst()
            .orElse(null),
        asn,
        hostAddresses.isEmpty() ? reader.routerId() : hostAddresses,
        sessions,
        reader.protocols("rpki").stream().flatMap(reader::cache).toList(),
        notes,
        new BirdSetup(
            words.tokens,
            reader.protocols("kernel").stream()
                .filter(reader::exportsRejected)
                .map(Protocol::name)
                .toList(),
            reader.copyHazards().findFirst().orElse(null)));
  }

  private record Protocol(String name, List<BirdStatement> settings) {
    Stream<BirdStatement> all(String... first) {
      return settings.stream().filter(setting -> setting.is(first));
    }

    Optional<BirdStatement> last(String... first) {
      return all(first).reduce((earlier, later) -> later);
    }

    /** A unicast channel, if there is one. */
    Optional<Protocol> channel(Family family) {
      List<BirdStatement> blocks =
          all(Values.label(family)).filter(block -> block.words().size() == 1).toList();
      return blocks.isEmpty()
          ? Optional.empty()
          : Optional.of(
              new Protocol(
                  name,
                  blocks.stream()
                      .flatMap(block -> BirdStatement.parse(block.body()).stream())
                      .toList()));
    }

    /** The filter for {@code import} or {@code export}. */
    Optional<BirdStatement> filter(String direction) {
      return all(direction)
          .filter(clause -> Set.of("all", "none", "filter", "where").contains(clause.word(1)))
          .reduce((earlier, later) -> later);
    }
  }

  private Stream<BirdStatement> topLevel(String... first) {
    return config.stream().filter(statement -> statement.is(first));
  }

  private List<Protocol> protocols(String type) {
    List<Protocol> protocols = new ArrayList<>();
    int unnamed = 0;
    for (BirdStatement protocol : topLevel("protocol", type).toList()) {
      String name =
          Set.of("", "from").contains(protocol.word(2)) ? type + ++unnamed : protocol.word(2);
      if (!BirdSymbols.isOurs(name)) {
        protocols.add(new Protocol(BirdTokens.unquoted(name), symbols.settings(protocol)));
      }
    }
    return protocols;
  }

  /** An address to fall back on, since most routers have their id on {@code lo}. */
  private List<IpAddress> routerId() {
    return topLevel("router", "id")
        .flatMap(id -> Stream.ofNullable(Literals.address(symbols.value(id.word(2)))))
        .toList();
  }

  /**
   * {@code side} is {@code local} or {@code neighbor}. Each may be spread over several statements.
   */
  private Optional<Long> asnOf(Protocol protocol, String side) {
    return protocol
        .all(side)
        .flatMap(
            setting ->
                Stream.ofNullable(
                    Literals.asn(symbols.value(Literals.after(setting.words(), "as")))))
        .reduce((earlier, later) -> later);
  }

  private Optional<Long> commonestAs(List<Protocol> bgp) {
    return bgp.stream()
        .flatMap(protocol -> asnOf(protocol, "local").stream())
        .collect(Collectors.groupingBy(asn -> asn, LinkedHashMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey);
  }

  private Session session(Protocol protocol) {
    Optional<Long> ownAs = asnOf(protocol, "local");
    boolean internal =
        protocol.all("neighbor").anyMatch(setting -> setting.words().contains("internal"));
    Optional<Long> remoteAs = internal ? ownAs : asnOf(protocol, "neighbor");
    return new Session(
        protocol.name(),
        protocol
            .all("neighbor")
            .flatMap(setting -> Stream.ofNullable(Literals.address(symbols.value(setting.word(1)))))
            .reduce((earlier, later) -> later)
            .orElse(null),
        remoteAs.orElse(null),
        Stream.concat(
                protocol.all("neighbor").map(setting -> Literals.after(setting.words(), "%")),
                protocol.all("interface").map(setting -> setting.word(1)))
            .filter(name -> !name.isEmpty())
            .map(BirdTokens::unquoted)
            .findFirst()
            .orElse(null),
        Session.roleOpposite(protocol.last("local", "role").map(role -> role.word(2)).orElse("")),
        !remoteAs.equals(ownAs) && protocol.last("multihop").isEmpty(),
        Arrays.stream(Family.values())
            .flatMap(
                family ->
                    protocol
                        .channel(family)
                        .map(channel -> inbound(protocol, family, channel))
                        .stream())
            .toList());
  }

  private Session.Import inbound(Protocol protocol, Family family, Protocol channel) {
    Optional<BirdStatement> filter = channel.filter("import");
    List<String> code = filter.map(symbols::expanded).orElse(List.of());
    int call = Collections.indexOfSubList(code, List.of("pathproof", "("));
    Set<String> preferences = new HashSet<>();
    for (int i = 0; i < code.size(); i++) {
      if (code.get(i).equals("bgp_local_pref") && Literals.at(code, i + 1).equals("=")) {
        preferences.add(Literals.at(code, i + 3).equals(";") ? Literals.at(code, i + 2) : "");
      }
    }
    if (preferences.isEmpty()) {
      preferences.add(
          protocol
              .last("default", "bgp_local_pref")
              .map(setting -> symbols.value(setting.word(2)))
              .orElse(String.valueOf(NeighborSettings.DEFAULT_PREFERENCE)));
    }
    return new Session.Import(
        family,
        channel.last("import", "table").filter(BirdStatement::isOn).isPresent(),
        filter
            .filter(clause -> clause.is("import", "filter") && clause.words().size() > 2)
            .map(clause -> clause.word(2))
            .orElse(null),
        call < 0
            ? Session.Calls.NONE
            : code.subList(0, call).contains("accept") ? Session.Calls.SOME : Session.Calls.ALL,
        preferences.size() == 1 ? Literals.preference(preferences.iterator().next()) : null);
  }

  private Stream<String> cache(Protocol protocol) {
    if (protocol.last("transport", "ssh").isPresent()) {
      return Stream.empty();
    }
    return protocol.last("remote").stream()
        .map(
            remote -> {
              String port =
                  remote.words().contains("port")
                      ? Literals.after(remote.words(), "port")
                      : protocol.last("port").map(setting -> setting.word(1)).orElse(RTR_PORT);
              return Literals.endpoint(
                  BirdTokens.unquoted(symbols.value(remote.word(1))), symbols.value(port));
            });
  }

  /**
   * A copy comes from another protocol and address, with another preference, and without the
   * router's own attributes.
   */
  private Stream<String> copyHazards() {
    Set<String> differing =
        new HashSet<>(
            Set.of("proto", "from", "preference", "bgp_originator_id", "bgp_cluster_list"));
    topLevel("attribute")
        .map(attribute -> attribute.word(2))
        .filter(name -> !BirdSymbols.isOurs(name))
        .forEach(differing::add);
    List<String> causes = new ArrayList<>();
    for (Protocol protocol :
        Stream.of("bgp", "kernel", "pipe").flatMap(type -> protocols(type).stream()).toList()) {
      String name = Text.quoted(protocol.name());
      for (Protocol channel :
          Stream.concat(
                  Stream.of(protocol),
                  Arrays.stream(Family.values())
                      .flatMap(family -> protocol.channel(family).stream()))
              .toList()) {
        channel.filter("export").map(symbols::expanded).orElse(List.of()).stream()
            .filter(differing::contains)
            .forEach(
                word ->
                    causes.add(
                        "the export filter of "
                            + name
                            + " uses "
                            + Text.quoted(word)
                            + ", which differs on a copy, and so it could leak; filter by"
                            + " community, or use 'steer: kernel'"));
        channel
            .all("next", "hop", "self")
            .filter(self -> self.word(3).endsWith("bgp"))
            .forEach(
                self ->
                    causes.add(
                        name
                            + " has 'next hop self "
                            + self.word(3)
                            + "', and would give a copy another next hop than its path; use 'steer:"
                            + " kernel'"));
      }
      protocol
          .all("rr", "cluster", "id")
          .forEach(
              id ->
                  causes.add(
                      name
                          + " has an 'rr cluster id', and a router that shares it would drop a"
                          + " copy; use 'steer: kernel'"));
    }
    return causes.stream();
  }

  private boolean exportsRejected(Protocol kernel) {
    return Arrays.stream(Family.values())
        .flatMap(
            family -> kernel.channel(family).flatMap(channel -> channel.filter("export")).stream())
        .anyMatch(
            export ->
                !export.is("export", "none")
                    && !symbols.expanded(export).contains("pathproof_rejected"));
  }
}
