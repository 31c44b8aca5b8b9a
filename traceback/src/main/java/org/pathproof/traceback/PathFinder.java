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
import org.pathproof.model.AsPath;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.traceback.linux.Capture;
import org.pathproof.traceback.linux.Forwarding;
import org.pathproof.traceback.linux.Forwarding.Hop;
import org.pathproof.traceback.linux.KernelException;
import org.pathproof.traceback.wire.IpPacket;
import org.pathproof.traceback.wire.Trace;

/** Finds the neighbour that a packet came from, and the BGP path by which it left. */
final class PathFinder implements AutoCloseable {
  private static final Duration CACHED = Duration.ofSeconds(1);

  /** {@code path} starts with our own AS. */
  record Way(long previousAs, List<Long> path, int prefixLength) {}

  private final long localAs;
  private final RouterTable table;
  private final Forwarding kernel;
  private final Map<IpAddress, List<Hop>> routes = new HashMap<>();
  private Map<Hop, Bytes> hardware = Map.of();
  private Instant cachedAt = Instant.EPOCH;

  PathFinder(long localAs, RouterTable table) throws KernelException {
    this.localAs = localAs;
    this.table = table;
    kernel = new Forwarding();
  }

  /** Null unless exactly one AS path fits: a guess could accuse someone. */
  @Nullable Way find(IpPacket packet, Capture capture, Instant now) throws KernelException {
    if (Duration.between(cachedAt, now).abs().compareTo(CACHED) > 0) {
      hardware = kernel.hardwareAddresses();
      routes.clear();
      cachedAt = now;
    }
    Forwarding.Entry route = kernel.route(packet, capture);
    List<Hop> used =
        route.hops().stream()
            .filter(hop -> hop.device() == capture.out() && hop.gateway() != null)
            .toList();
    if (used.isEmpty()) {
      return null;
    }
    List<List<Long>> fitting =
        table.paths(Prefix.of(packet.destination(), route.prefixLength())).stream()
            .filter(path -> used.stream().anyMatch(hop -> leadsThrough(path.nextHop(), hop)))
            .map(path -> fromHere(path.asPath()))
            .distinct()
            .toList();
    return fitting.size() == 1 && Trace.canCarry(fitting.get(0))
        ? new Way(previousAs(capture), fitting.get(0), route.prefixLength())
        : null;
  }

  private boolean leadsThrough(IpAddress nextHop, Hop hop) {
    IpAddress gateway = requireNonNull(hop.gateway());
    if (nextHop.equals(gateway) || hopsTo(nextHop).contains(hop)) {
      return true;
    }
    // Routers give the kernel an IPv6 next hop's link-local address, and tell us its global one.
    Bytes named = hardware.get(new Hop(hop.device(), nextHop));
    return gateway.isLinkLocal()
        && !nextHop.isLinkLocal()
        && isOnLink(nextHop, hop.device())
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

  private boolean isOnLink(IpAddress address, int device) {
    return hopsTo(address).contains(new Hop(device, null));
  }

  private List<Hop> hopsTo(IpAddress address) {
    return routes.computeIfAbsent(address, key -> kernel.route(key).hops());
  }

  @Override
  public void close() {
    kernel.close();
  }
}
