package org.pathproof.agent.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.bmp.AddPathMode;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.NeighborSettings;
import org.pathproof.rtr.RtrSettings;

/** Reads the {@code routers} list. */
final class RouterLoader {
  /** FRR re-runs its whole table if one RTR delta overflows an internal socket. */
  private static final String FRR_STEP = "100";

  private final Listeners listeners;

  RouterLoader(Listeners listeners) {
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
    router.withKeys("name", "kind", "version", "asn", "address", "add-path", "rtr", "neighbors");
    String name = router.get("name").required("edge", Values.word(64));
    RouterConfig.Kind kind =
        router.get("kind").required("frr", Values.choice(RouterConfig.Kind.class));
    return new RouterConfig(
        name,
        kind,
        router.get("version").optional(RouterVersion::parse),
        router.get("asn").required("65004", Values::asn),
        router.get("address").required("127.0.0.1", RouterLoader::sourceAddress),
        router.get("add-path").or("auto", Values.choice(AddPathMode.class)),
        router.get("rtr").isOff() ? null : rtr(router.get("rtr"), kind),
        neighbors(router.get("neighbors")));
  }

  private static IpAddress sourceAddress(String text) {
    IpAddress address = IpAddress.parse(text);
    if (address.isUnspecified()) {
      throw new IllegalArgumentException(
          address + " matches no connection; give the one address that the router connects from");
    }
    return address;
  }

  private RouterConfig.Rtr rtr(Setting rtr, RouterConfig.Kind kind) {
    rtr.withKeys(
        "listen",
        "max-version",
        "refresh",
        "retry",
        "expire",
        "notify-interval",
        "step",
        "step-interval");
    // The ranges are those of RFC 8210, section 6.
    Duration refresh = rtr.get("refresh").or("60s", Values.duration("1s", "1d"));
    Duration retry = rtr.get("retry").or("2s", Values.duration("1s", "2h"));
    Duration expire = rtr.get("expire").or("10m", Values.duration("10m", "2d"));
    if (expire.compareTo(refresh) <= 0 || expire.compareTo(retry) <= 0) {
      throw rtr.get("expire")
          .error("must be longer than refresh and retry, or the router drops good data; raise it");
    }
    return new RouterConfig.Rtr(
        listeners.claim(rtr.get("listen"), "127.0.0.1:3323", "RTR"),
        new RtrSettings(
            rtr.get("max-version").or("1", Values.integer(0, 1)),
            refresh,
            retry,
            expire,
            rtr.get("notify-interval").or("0s", Values.duration("0s", "1h")),
            rtr.get("step")
                .or(kind == RouterConfig.Kind.FRR ? FRR_STEP : "0", Values.integer(0, 10_000_000)),
            rtr.get("step-interval").or("10ms", Values.duration("1ms", "1m"))));
  }

  private static Map<IpAddress, NeighborSettings> neighbors(Setting list) {
    Map<IpAddress, NeighborSettings> neighbors = new LinkedHashMap<>();
    for (Setting item : list.items()) {
      item.withKeys("address", "asn", "preference", "role", "interface", "source");
      NeighborSettings neighbor =
          new NeighborSettings(
              item.get("address").required("192.0.2.2", IpAddress::parse),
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
    }
    return Collections.unmodifiableMap(neighbors);
  }
}
