package org.pathproof.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Prefix;
import org.pathproof.model.Text;
import org.pathproof.traceback.TracebackSettings;
import org.pathproof.traceback.collect.CollectorSettings;
import org.pathproof.traceback.wire.HmacKey;
import org.pathproof.traceback.wire.IcmpTypes;
import org.pathproof.traceback.wire.Trace;

/** Reads the {@code traceback} section. */
final class TracebackLoader {
  private static final int MOST_RATE = 5_000;
  private static final int MOST_ONE_IN = 10_000_000;

  private TracebackLoader() {}

  /** Null if no role is on. */
  static @Nullable TracebackConfig load(Setting section, List<RouterConfig> routers) {
    if (!isOn(section)) {
      return null;
    }
    section.withKeys(
        "router", "icmp-type", "icmpv6-type", "log-group", "generator", "relay", "collector");
    RouterConfig router = router(section.get("router"), routers);
    Setting generator = section.get("generator");
    Setting relay = section.get("relay");
    Setting collector = section.get("collector");
    TracebackSettings settings =
        new TracebackSettings(
            router.asn(),
            new IcmpTypes(
                type(section.get("icmp-type"), Family.IPV4),
                type(section.get("icmpv6-type"), Family.IPV6)),
            number(section.get("log-group"), TracebackSettings.DEFAULT_LOG_GROUP, 0, 65_533),
            isOn(generator) ? generator(generator, router) : null,
            isOn(relay) ? relay(relay) : null,
            isOn(collector) ? collector(collector, routers, router.asn()) : null);
    return Stream.of(generator, relay, collector).anyMatch(TracebackLoader::isOn)
        ? new TracebackConfig(router.name(), settings)
        : null;
  }

  private static boolean isOn(Setting setting) {
    return setting.isSet() && !setting.isOff();
  }

  private static RouterConfig router(Setting setting, List<RouterConfig> routers) {
    if (routers.size() == 1 && !setting.isSet()) {
      return routers.get(0);
    }
    List<String> names = routers.stream().map(RouterConfig::name).toList();
    return setting.required(
        names.isEmpty() ? "edge" : names.get(0),
        name -> {
          if (!names.contains(name)) {
            throw new IllegalArgumentException(
                "there is no router " + Text.quoted(name) + "; " + Spelling.advice(name, names));
          }
          return routers.get(names.indexOf(name));
        });
  }

  private static int type(Setting setting, Family family) {
    int first = IcmpTypes.DEFAULT.of(family);
    return number(setting, first, first, first + 1);
  }

  private static int number(Setting setting, int fallback, int least, int most) {
    return setting.or(String.valueOf(fallback), Values.integer(least, most));
  }

  private static int oneIn(Setting parent) {
    return number(parent.get("one-in"), TracebackSettings.DEFAULT_ONE_IN, 1, MOST_ONE_IN);
  }

  private static int rate(Setting parent) {
    return number(parent.get("rate"), TracebackSettings.DEFAULT_RATE, 2, MOST_RATE);
  }

  private static TracebackSettings.Generating generator(Setting generator, RouterConfig router) {
    if (generator.content() instanceof String) {
      // A bare "on" takes all the defaults.
      generator.required("on", Values::bool);
    } else {
      generator.withKeys("one-in", "rate", "router-id", "key-file", "relays");
    }
    List<TracebackSettings.RelayAddress> relays = new ArrayList<>();
    for (Setting relay : generator.get("relays").items()) {
      relay.withKeys("asn", "address");
      relays.add(
          new TracebackSettings.RelayAddress(
              asn(relay), relay.get("address").required("192.0.2.1", TracebackLoader::unicast)));
    }
    Setting keyFile = generator.get("key-file");
    return new TracebackSettings.Generating(
        oneIn(generator),
        rate(generator),
        generator.get("router-id").or(router.name(), Values.word(Trace.LONGEST_ROUTER_ID)),
        keyFile.isSet() || !relays.isEmpty() ? key(keyFile) : null,
        List.copyOf(relays));
  }

  private static TracebackSettings.Relaying relay(Setting relay) {
    Map<Long, List<HmacKey>> peers = new HashMap<>();
    for (Setting peer : relay.withKeys("rate", "peers").get("peers").items()) {
      addKey(peer.withKeys("asn", "key-file"), peers);
    }
    if (peers.isEmpty()) {
      throw relay
          .get("peers")
          .error("missing; list whom to relay for, like [{asn: 64500, key-file: as64500.key}]");
    }
    return new TracebackSettings.Relaying(rate(relay), Map.copyOf(peers));
  }

  private static CollectorSettings collector(
      Setting collector, List<RouterConfig> routers, long localAs) {
    collector.withKeys("prefixes", "neighbors", "origins", "participants", "window");
    List<Prefix> prefixes =
        collector.get("prefixes").items().stream()
            .map(item -> item.required("203.0.113.0/24", Prefix::parse))
            .toList();
    if (prefixes.isEmpty()) {
      throw collector
          .get("prefixes")
          .error("missing; list the prefixes that you originate, like [203.0.113.0/24]");
    }
    Map<Long, Long> participants = new HashMap<>();
    Map<Long, List<HmacKey>> keys = new HashMap<>();
    for (Setting participant : collector.get("participants").items()) {
      participant.withKeys("asn", "one-in", "key-file");
      participants.merge(asn(participant), (long) oneIn(participant), Math::max);
      if (participant.get("key-file").isSet()) {
        addKey(participant, keys);
      }
    }
    Set<Long> neighbors = new HashSet<>(ases(collector.get("neighbors")));
    routers.stream()
        .filter(router -> router.asn() == localAs)
        .flatMap(router -> router.neighbors().values().stream())
        .map(NeighborSettings::asn)
        .filter(Objects::nonNull)
        .forEach(neighbors::add);
    return new CollectorSettings(
        prefixes,
        Set.copyOf(neighbors),
        ases(collector.get("origins")),
        Map.copyOf(participants),
        Map.copyOf(keys),
        collector.get("window").or("5m", Values.duration("10s", "1d")));
  }

  private static Set<Long> ases(Setting list) {
    return list.items().stream()
        .map(item -> item.required("64500", Values::asn))
        .collect(Collectors.toUnmodifiableSet());
  }

  private static long asn(Setting parent) {
    return parent.get("asn").required("64500", Values::asn);
  }

  private static IpAddress unicast(String text) {
    IpAddress address = IpAddress.parse(text);
    if (!address.isOrdinaryUnicast()) {
      throw new IllegalArgumentException(
          address + " is not allowed; use an ordinary unicast address");
    }
    return address;
  }

  private static void addKey(Setting parent, Map<Long, List<HmacKey>> keys) {
    keys.computeIfAbsent(asn(parent), as -> new ArrayList<>()).add(key(parent.get("key-file")));
  }

  private static HmacKey key(Setting setting) {
    Path file =
        setting
            .namesFileReadAtStart()
            .required(
                "traceback.key",
                name -> {
                  try {
                    return setting.existingFile(name);
                  } catch (IllegalArgumentException e) {
                    // The name is left out, in case it is the key itself.
                    throw new IllegalArgumentException(
                        "cannot read this file; name a file that holds the key, relative to the"
                            + " configuration file",
                        e);
                  }
                });
    try {
      return new HmacKey(TextFile.read(file, 1).strip().getBytes(UTF_8));
    } catch (IllegalArgumentException e) {
      throw setting.error(e.getMessage() + "; make one with 'openssl rand -hex 32'");
    }
  }
}
