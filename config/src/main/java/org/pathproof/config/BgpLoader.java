package org.pathproof.config;

import java.net.InetSocketAddress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** Reads a router's {@code bgp} section. */
final class BgpLoader {
  /** RFC 7600's dummy address. Routers refuse a loopback address as a BGP identifier. */
  private static final String SPARE_ROUTER_ID = "192.0.0.8";

  private BgpLoader() {}

  static RouterConfig.Bgp load(Setting bgp, IpAddress routerAddress, Listeners listeners) {
    bgp.withKeys(
        "local",
        "remote",
        "mode",
        "port",
        "listen-port",
        "password",
        "hold-time",
        "router-id",
        "steer",
        "local-pref",
        "max-steered");
    IpAddress local = bgp.get("local").required("127.0.0.3", IpAddress::parse);
    IpAddress remote = bgp.get("remote").or(routerAddress.toString(), IpAddress::parse);
    if (local.isUnspecified() || local.equals(remote) || local.family() != remote.family()) {
      throw bgp.get("local")
          .error(
              "the agent needs an "
                  + remote.family()
                  + " address of its own for the session with "
                  + remote
                  + "; on the router's host, use 127.0.0.3");
    }
    RouterConfig.Mode mode = bgp.get("mode").or("dial", Values.choice(RouterConfig.Mode.class));
    int listenPort = bgp.get("listen-port").or("179", Values.integer(1, 65535));
    if (mode != RouterConfig.Mode.DIAL) {
      listeners.claim(
          bgp.get("listen-port"), new InetSocketAddress(local.toInetAddress(), listenPort), "BGP");
    }
    boolean usableAsId = local.family() == Family.IPV4 && local.isOrdinaryUnicast();
    return new RouterConfig.Bgp(
        local,
        remote,
        mode,
        bgp.get("port").or("179", Values.integer(1, 65535)),
        listenPort,
        bgp.get("password").optional(BgpLoader::password),
        bgp.get("hold-time").or("9s", Values.duration("3s", "1h")),
        bgp.get("router-id")
            .or(usableAsId ? local.toString() : SPARE_ROUTER_ID, BgpLoader::routerId),
        bgp.get("steer").reloads().or("false", Values::bool),
        bgp.get("local-pref")
            .reloads()
            .or(String.valueOf(RouterConfig.Bgp.DEFAULT_LOCAL_PREF), Values.number(1, 0xffffffffL)),
        bgp.get("max-steered")
            .reloads()
            .or(
                String.valueOf(RouterConfig.Bgp.DEFAULT_MAX_STEERED),
                Values.integer(1, 100_000_000)));
  }

  /** It goes into the router's configuration, and the complaint must not repeat it. */
  private static String password(String text) {
    if (!text.matches("[!-~&&[^\"\\\\?]]{1,80}")) {
      throw new IllegalArgumentException(
          "use 1 to 80 ASCII characters, without spaces, quotes, backslashes or '?'");
    }
    return text;
  }

  private static IpAddress routerId(String text) {
    IpAddress id = IpAddress.parse(text);
    if (id.family() != Family.IPV4 || id.isUnspecified()) {
      throw new IllegalArgumentException(
          text + " is not a BGP identifier; use an IPv4 address other than 0.0.0.0");
    }
    return id;
  }
}
