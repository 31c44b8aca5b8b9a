package org.pathproof.routers.kernel;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Hop;
import org.pathproof.linux.Neighbors;
import org.pathproof.linux.Netlink;
import org.pathproof.linux.Routes;
import org.pathproof.model.Bytes;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.policy.steer.Kernel;
import org.pathproof.prober.egress.EgressInspector;

/** Asks the kernel which way it forwards a prefix. It changes nothing, and needs no privilege. */
final class KernelLookup implements AutoCloseable {
  /**
   * More-specifics that are passed over in search of an address that the prefix's own route
   * carries.
   */
  private static final int MOST_SKIPPED = 64;

  private record Key(Egress egress, Family family) {}

  private final Routes routes;
  private final Neighbors neighbors;
  private final EgressInspector inspector = new EgressInspector();
  private final Map<Key, Optional<Hop>> hops = new HashMap<>();
  private @Nullable Map<Hop, Bytes> hardware;

  KernelLookup(Netlink netlink) throws IOException {
    routes = new Routes(netlink);
    neighbors = new Neighbors(netlink);
  }

  /** Call it about once a second. */
  void forget(boolean linksChanged) {
    hardware = null;
    if (linksChanged) {
      hops.clear();
      inspector.forget();
    }
  }

  Hop hop(Egress egress, Family family) throws IOException {
    return inspector.hop(egress, family);
  }

  Kernel.@Nullable Hops lookUp(
      Prefix prefix, @Nullable IpAddress hint, ToIntFunction<IpAddress> longestMatch, int mark) {
    IpAddress address = hint != null ? hint : prefix.address();
    for (int skipped = 0; skipped <= MOST_SKIPPED; skipped++) {
      Routes.Route route = routes.match(address, mark);
      if (route == null) {
        return null;
      }
      int length = route.lengthIsSure() ? route.prefixLength() : longestMatch.applyAsInt(address);
      if (!route.local() && length == prefix.length()) {
        // Without nexthop_compat_mode, a route names only its next-hop object.
        Routes.Route whole = route.hops().isEmpty() ? routes.lookUp(mark, null, address) : route;
        return whole == null ? null : egress -> includes(whole.hops(), egress, prefix.family());
      }
      if (!route.local() && length < prefix.length()) {
        return null;
      }
      IpAddress last = Prefix.of(address, Math.max(prefix.length(), length)).lastWithin().address();
      if (skipped == 0 && hint != null) {
        address = prefix.address();
      } else if (last.equals(prefix.lastWithin().address())) {
        return null;
      } else {
        address = after(last);
      }
    }
    return null;
  }

  private static IpAddress after(IpAddress address) {
    byte[] bytes = address.toBytes();
    int at = bytes.length - 1;
    while (++bytes[at] == 0) {
      at--;
    }
    return IpAddress.of(bytes);
  }

  private boolean includes(List<Hop> inUse, Egress egress, Family family) {
    Optional<Hop> direct = hops.computeIfAbsent(new Key(egress, family), this::attach);
    if (direct.isPresent()) {
      return inUse.stream().anyMatch(hop -> isSame(hop, direct.get()));
    }
    Routes.Route toNextHop = routes.match(egress.nextHop());
    return toNextHop != null && toNextHop.hops().stream().anyMatch(inUse::contains);
  }

  private Optional<Hop> attach(Key key) {
    try {
      return Optional.of(hop(key.egress, key.family));
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  /**
   * A router installs an IPv6 route by the link-local address of the neighbour whose global one it
   * reports.
   */
  private boolean isSame(Hop installed, Hop reported) {
    IpAddress gateway = installed.gateway();
    if (installed.equals(reported)
        || installed.link() != reported.link()
        || gateway == null
        || !gateway.isLinkLocal()) {
      return installed.equals(reported);
    }
    Bytes one = hardwareAddress(installed);
    Bytes other = hardwareAddress(reported);
    return (one != null && other != null) ? one.equals(other) : isOnlyNextHopOnItsLink(reported);
  }

  private boolean isOnlyNextHopOnItsLink(Hop hop) {
    return hops.values().stream()
        .flatMap(Optional::stream)
        .noneMatch(
            other ->
                other.link() == hop.link()
                    && !other.equals(hop)
                    && requireNonNull(other.gateway()).family() == Family.IPV6);
  }

  private @Nullable Bytes hardwareAddress(Hop hop) {
    try {
      hardware = hardware != null ? hardware : neighbors.hardwareAddresses();
      return hardware.get(hop);
    } catch (ErrnoException e) {
      return null;
    }
  }

  @Override
  public void close() {
    inspector.close();
  }
}
