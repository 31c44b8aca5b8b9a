package org.pathproof.traceback;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.Capture;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Hop;
import org.pathproof.linux.Neighbors;
import org.pathproof.linux.Netlink;
import org.pathproof.linux.Routes;
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.traceback.wire.IpPacket;
import org.pathproof.traceback.wire.Trace;

/** Finds the neighbour that a packet came from, and the BGP path by which it left. */
final class PathFinder implements AutoCloseable {
  /** For IPv6. Each length costs the policy a query. */
  private static final int LONGEST_IN_BGP = 64;

  private static final Duration CACHED = Duration.ofSeconds(1);

  /** {@code path} starts with our own AS. */
  record Way(long previousAs, List<Long> path, int prefixLength) {}

  private final long localAs;
  private final RouterTable table;
  private final Netlink netlink = Netlink.routing();
  private final Routes kernel = new Routes(netlink);
  private final Map<IpAddress, List<Hop>> routes = new HashMap<>();
  private Map<Hop, Bytes> hardware = Map.of();
  private Instant cachedAt = Instant.EPOCH;

  PathFinder(long localAs, RouterTable table) throws ErrnoException {
    this.localAs = localAs;
    this.table = table;
  }

  /** Null unless exactly one AS path fits: a guess could accuse someone. */
  @Nullable Way find(IpPacket packet, Capture capture, Instant now) throws ErrnoException {
    if (Duration.between(cachedAt, now).abs().compareTo(CACHED) > 0) {
      hardware = new Neighbors(netlink).hardwareAddresses();
      routes.clear();
      cachedAt = now;
    }
    Routes.Route route =
        kernel.match(packet.source(), packet.destination(), capture.in(), capture.mark());
    if (route == null) {
      return null;
    }
    List<Hop> used =
        route.hops().stream()
            .filter(hop -> hop.link() == capture.out() && hop.gateway() != null)
            .toList();
    if (used.isEmpty()) {
      return null;
    }
    int length = route.lengthIsSure() ? route.prefixLength() : longestMatch(packet.destination());
    List<List<Long>> fitting =
        table.paths(Prefix.of(packet.destination(), length)).stream()
            .filter(path -> used.stream().anyMatch(hop -> leadsThrough(path.nextHop(), hop)))
            .map(path -> fromHere(path.asPath()))
            .distinct()
            .toList();
    return fitting.size() == 1 && Trace.canCarry(fitting.get(0))
        ? new Way(previousAs(capture), fitting.get(0), length)
        : null;
  }

  private int longestMatch(IpAddress destination) {
    int length = LONGEST_IN_BGP;
    while (length > 0 && table.paths(Prefix.of(destination, length)).isEmpty()) {
      length--;
    }
    return length;
  }

  private boolean leadsThrough(IpAddress nextHop, Hop hop) {
    IpAddress gateway = requireNonNull(hop.gateway());
    if (nextHop.equals(gateway) || hopsTo(nextHop).contains(hop)) {
      return true;
    }
    // Routers give the kernel an IPv6 next hop's link-local address, and tell us its global one.
    Bytes named = hardware.get(new Hop(hop.link(), nextHop));
    return gateway.isLinkLocal()
        && !nextHop.isLinkLocal()
        && isOnLink(nextHop, hop.link())
        && (named == null || named.equals(hardware.get(hop)));
  }

  /** Empty for a path with an AS_SET, which does not say where packets go. */
  private List<Long> fromHere(AsPath asPath) {
    if (asPath.segments().stream().anyMatch(segment -> segment.type() == AsPath.SET)) {
      return List.of();
    }
    return Stream.concat(
            Stream.of(localAs),
            Arrays.stream(asPath.hops())
                .mapToObj(Integer::toUnsignedLong)
                .dropWhile(as -> as == localAs))
        .toList();
  }

  private long previousAs(Capture capture) {
    List<Long> ases =
        table.sessions().entrySet().stream()
            .filter(
                session ->
                    capture.sender().size() == 0
                        ? isOnLink(session.getKey(), capture.in())
                        : capture
                            .sender()
                            .equals(hardware.get(new Hop(capture.in(), session.getKey()))))
            .map(Map.Entry::getValue)
            .distinct()
            .toList();
    return ases.size() == 1 && ases.get(0) != localAs ? ases.get(0) : 0;
  }

  private boolean isOnLink(IpAddress address, int link) {
    return hopsTo(address).contains(new Hop(link, null));
  }

  private List<Hop> hopsTo(IpAddress address) {
    return routes.computeIfAbsent(
        address,
        key -> {
          Routes.Route route = kernel.match(key);
          return route == null ? List.of() : route.hops();
        });
  }

  @Override
  public void close() {
    netlink.close();
  }
}
