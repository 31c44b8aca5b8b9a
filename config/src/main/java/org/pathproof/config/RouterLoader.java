package org.pathproof.config;

import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.bmp.AddPathMode;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Text;
import org.pathproof.model.Trait;
import org.pathproof.policy.feed.PathKeys;

/** Reads the {@code routers} list. */
final class RouterLoader {

  /** Small enough for a router that overflows on a large RTR delta. */
  private static final String SMALL_STEP = "100";

  private static final String NEEDS_SESSION =
      "needs a session; add 'bgp: {local: 127.0.0.3, remote: ADDRESS}', with an address that the"
          + " router has on lo";

  private final List<RouterKind> kinds;
  private final Listeners listeners;

  RouterLoader(List<? extends RouterKind> known, Listeners listeners) {
    kinds = Stream.concat(known.stream(), Stream.of(RouterKind.OTHER)).toList();
    this.listeners = listeners;
  }

  List<RouterConfig> load(Setting list) {
    List<RouterConfig> routers = new ArrayList<>();
    for (Setting item : list.items()) {
      RouterConfig router = router(item);
      for (RouterConfig other : routers) {
        if (other.name().equals(router.name())) {
          throw item.get("name")
              .error(
                  "another router is also named '" + router.name() + "'; give each its own name");
        }
        if (other.address().equals(router.address())) {
          throw item.get("address")
              .error(
                  "router '"
                      + other.name()
                      + "' also has "
                      + router.address()
                      + "; routers are told apart by the address that they connect from");
        }
        if (router.steer() == RouterConfig.Steer.KERNEL
            && other.steer() == RouterConfig.Steer.KERNEL) {
          throw item.get("steer")
              .error("router '" + other.name() + "' also steers this host's kernel; only one can");
        }
        RelayLoader.requireApart(item.get("egress"), router, other);
      }
      routers.add(router);
    }
    if (routers.isEmpty()) {
      throw list.error(
          "missing; add at least one, like 'routers: [{name: edge, kind: frr, asn: 65004, address:"
              + " 127.0.0.1}]'");
    }
    return List.copyOf(routers);
  }

  private RouterConfig router(Setting router) {
    router.withKeys(
        "name",
        "kind",
        "version",
        "asn",
        "address",
        "input",
        "add-path",
        "rtr",
        "bgp",
        "steer",
        "refresh",
        "refresh-timeout",
        "neighbors",
        "egress",
        "attestation",
        "max-routes",
        "pair");
    String name = router.get("name").required("edge", Values.word(64));
    RouterKind kind = router.get("kind").required(kinds.get(0).label(), RouterKind.among(kinds));
    RouterVersion version = router.get("version").optional(RouterVersion::parse);
    Set<Trait> traits = kind.traits(version);
    long asn = router.get("asn").required("65004", Values::asn);
    IpAddress address = router.get("address").required("127.0.0.1", RouterLoader::sourceAddress);
    Setting session = router.get("bgp");
    RouterConfig.Bgp bgp =
        session.isSet() && !session.isOff() ? BgpLoader.load(session, address, listeners) : null;
    Map<IpAddress, NeighborSettings> neighbors = neighbors(router.get("neighbors").reloads());
    return new RouterConfig(
        name,
        kind,
        version,
        asn,
        address,
        input(router.get("input"), kind, traits, bgp != null),
        router.get("add-path").or("auto", Values.choice(AddPathMode.class)),
        router.get("rtr").isOff() ? null : rtr(router.get("rtr"), traits),
        bgp,
        steer(router, bgp),
        refresh(router),
        neighbors,
        RelayLoader.load(router.get("egress"), address),
        new AttestationLoader(asn, address, bgp, neighbors, listeners)
            .load(router.get("attestation"), name),
        router.get("max-routes").reloads().or("50000000", Values.integer(1, Integer.MAX_VALUE)),
        pair(router.get("pair"), traits, bgp));
  }

  private static RouterConfig.Steer steer(Setting router, RouterConfig.@Nullable Bgp bgp) {
    Setting setting = router.get("steer").reloads();
    boolean older = bgp != null && bgp.steer();
    RouterConfig.Steer steer =
        setting.isOff()
            ? RouterConfig.Steer.OFF
            : setting.or(older ? "bgp" : "off", Values.choice(RouterConfig.Steer.class));
    if (older && steer != RouterConfig.Steer.BGP) {
      throw setting.error("'bgp.steer: true' means 'steer: bgp'; remove one of the two");
    }
    if (steer == RouterConfig.Steer.BGP && bgp == null) {
      throw setting.error(NEEDS_SESSION);
    }
    if (steer == RouterConfig.Steer.KERNEL && router.get("egress").isSet()) {
      throw setting.error(
          "'kernel' needs the agent on the router itself, but 'egress' is for one on another host;"
              + " use 'bgp'");
    }
    return steer;
  }

  private RouterConfig.Rtr rtr(Setting rtr, Set<Trait> traits) {
    RouterConfig.Rtr listener =
        RtrLoader.forRouter(
            rtr, traits.contains(Trait.OVERFLOWS_ON_LARGE_DELTA) ? SMALL_STEP : "0", listeners);
    if (listener.tls() != null && !traits.contains(Trait.RTR_OVER_TLS)) {
      throw rtr.get("tls")
          .error(
              titles(Trait.RTR_OVER_TLS, false, " and ")
                  + " do not speak RTR over TLS; remove this");
    }
    return listener;
  }

  /** The kinds that have a trait, or lack it. */
  private String titles(Trait trait, boolean present, String conjunction) {
    return kinds.stream()
        .filter(kind -> kind.traits(null).contains(trait) == present)
        .map(RouterKind::title)
        .collect(Collectors.joining(conjunction));
  }

  private RouterConfig.@Nullable Pair pair(
      Setting pair, Set<Trait> traits, RouterConfig.@Nullable Bgp bgp) {
    if (!pair.isSet() || pair.isOff()) {
      return null;
    }
    pair.withKeys("role", "partner", "primary-api");
    RouterConfig.Role role =
        pair.get("role").required("primary", Values.choice(RouterConfig.Role.class));
    IpAddress partner = pair.get("partner").optional(IpAddress::parse);
    if (bgp != null && (partner == null || partner.equals(bgp.local()))) {
      throw pair.get("partner")
          .error(
              "give the other agent's bgp.local, which must differ from this one's; without it,"
                  + " each would take the other for a neighbour");
    }
    Setting api = pair.get("primary-api");
    boolean watches = role == RouterConfig.Role.BACKUP && traits.contains(Trait.READS_ALL_CACHES);
    if (api.isSet() && !watches) {
      throw api.error(
          "only the backup for a "
              + titles(Trait.READS_ALL_CACHES, true, " or ")
              + " asks after the primary; remove this");
    }
    return new RouterConfig.Pair(
        role,
        partner,
        watches ? api.required("http://192.0.2.10:9323", RouterLoader::apiUrl) : null);
  }

  private static URI apiUrl(String text) {
    URI url = URI.create(text);
    if (url.getHost() == null
        || !("http".equals(url.getScheme()) || "https".equals(url.getScheme()))) {
      throw new IllegalArgumentException(
          Text.quoted(text) + " is not the URL of an API; write it like http://192.0.2.10:9323");
    }
    return url;
  }

  private static RouterConfig.Input input(
      Setting setting, RouterKind kind, Set<Trait> traits, boolean hasSession) {
    RouterConfig.Input input =
        setting.or(
            traits.contains(Trait.PREFERS_BGP_INPUT) && hasSession ? "bgp" : "bmp",
            Values.choice(RouterConfig.Input.class));
    if (input == RouterConfig.Input.BGP && traits.contains(Trait.HIDES_REJECTED_FROM_BGP)) {
      throw setting.error(kind.title() + " cannot show a rejected route over BGP; use 'bmp'");
    }
    if (input == RouterConfig.Input.BGP && !hasSession) {
      throw setting.error(NEEDS_SESSION);
    }
    return input;
  }

  private static RouterConfig.@Nullable Refresh refresh(Setting router) {
    Duration timeout = router.get("refresh-timeout").or("30s", Values.duration("10ms", "1h"));

    Setting command = router.get("refresh");
    if (command.content() instanceof String && !command.isOff()) {
      throw command.error(
          "no shell runs this, so write its words as a list, like [vtysh, -c, \"clear bgp"
              + " {neighbor} soft in\"]");
    }
    List<String> words =
        command.isOff()
            ? List.of()
            : command.items().stream()
                .map(word -> word.required("vtysh", Function.identity()))
                .collect(Collectors.toList());
    if (words.isEmpty()) {
      return null;
    }
    if (words.get(0).contains("/")) {
      words.set(0, command.resolve(words.get(0)).toString());
    }
    return new RouterConfig.Refresh(List.copyOf(words), timeout);
  }

  private static IpAddress sourceAddress(String text) {
    IpAddress address = IpAddress.parse(text);
    if (address.isUnspecified()) {
      throw new IllegalArgumentException(
          address + " matches no connection; give the one address that the router connects from");
    }
    return address;
  }

  private static Map<IpAddress, NeighborSettings> neighbors(Setting list) {
    Map<IpAddress, NeighborSettings> neighbors = new LinkedHashMap<>();
    Map<Integer, IpAddress> byId = new HashMap<>();
    for (Setting item : list.items()) {
      item.withKeys("address", "asn", "preference", "role", "interface", "source", "id");
      IpAddress address = item.get("address").required("192.0.2.2", IpAddress::parse);
      NeighborSettings neighbor =
          new NeighborSettings(
              address,
              item.get("id")
                  .or(
                      String.valueOf(PathKeys.neighborId(address)),
                      Values.integer(1, PathKeys.MAX_NEIGHBOR_ID)),
              item.get("asn").optional(Values::asn),
              item.get("preference")
                  .or(
                      String.valueOf(NeighborSettings.DEFAULT_PREFERENCE),
                      Values.number(0, 0xffffffffL)),
              item.get("role").optional(Values.choice(NeighborSettings.Role.class)),
              item.get("interface").optional(Values.word(15)),
              item.get("source").optional(IpAddress::parse));
      if (neighbors.put(neighbor.address(), neighbor) != null) {
        throw item.get("address").error(neighbor.address() + " is listed twice; keep one");
      }
      IpAddress rival = byId.put(neighbor.id(), address);
      if (rival != null) {
        throw item.get("id")
            .error(
                rival + " also has the id " + neighbor.id() + "; give one of the two another 'id'");
      }
    }
    return Collections.unmodifiableMap(neighbors);
  }
}
