package org.pathproof.config;

import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.speaker.SessionSettings;
import org.pathproof.bmp.AddPathMode;
import org.pathproof.model.Egress;
import org.pathproof.model.IpAddress;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Trait;
import org.pathproof.rtr.RtrSettings;

/**
 * One router.
 *
 * @param address where its connections come from
 * @param rtr null if it is told nothing
 * @param bgp null if the agent has no BGP session with it
 * @param refresh null if it needs no command to act on the feed
 * @param relays empty if the agent runs on the router itself
 * @param pair null if this is the router's only agent
 */
public record RouterConfig(
    String name,
    RouterKind kind,
    @Nullable RouterVersion version,
    long asn,
    IpAddress address,
    Input input,
    AddPathMode addPath,
    @Nullable Rtr rtr,
    @Nullable Bgp bgp,
    Steer steer,
    @Nullable Refresh refresh,
    Map<IpAddress, NeighborSettings> neighbors,
    List<Relay> relays,
    AttestationConfig attestation,
    int maxRoutes,
    @Nullable Pair pair) {

  /** How traffic is moved off a bad path. */
  public enum Steer {
    OFF,
    KERNEL,
    BGP
  }

  /** How the agent learns the router's routes. */
  public enum Input {
    BMP,
    BGP
  }

  /** Which side opens the BGP session, as the agent sees it. */
  public enum Mode {
    DIAL,
    LISTEN,
    BOTH
  }

  /** An agent's part among the two that serve one router. */
  public enum Role {
    PRIMARY,
    BACKUP
  }

  /**
   * This agent is one of two.
   *
   * @param partner the other's address on its BGP session with the router, if it has one
   * @param primaryApi where a backup asks after the primary, if the router reads both at once
   */
  public record Pair(Role role, @Nullable IpAddress partner, @Nullable URI primaryApi) {}

  /** An RTR listener. {@code tls} is null for plain TCP. */
  public record Rtr(InetSocketAddress listen, RtrSettings settings, @Nullable Tls tls) {
    public static final String DEFAULT_LISTEN = "127.0.0.1:3323";
  }

  /** A listener's PEM files. */
  public record Tls(Path cert, Path key) {}

  /**
   * The iBGP session between agent and router.
   *
   * @param local the agent's address
   * @param port the router's port
   * @param listenPort the agent's port, unless it only dials
   */
  public record Bgp(
      IpAddress local,
      IpAddress remote,
      Mode mode,
      int port,
      int listenPort,
      @Nullable String password,
      Duration holdTime,
      IpAddress routerId,
      boolean steer,
      long localPref,
      int maxSteered) {
    public static final long DEFAULT_LOCAL_PREF = 1_000_000;
    public static final int DEFAULT_MAX_STEERED = 50_000;

    private static final Duration CONNECT_RETRY = Duration.ofSeconds(2);

    public SessionSettings session(String name, long agentAs, long routerAs) {
      return new SessionSettings(
          name,
          agentAs,
          routerAs,
          routerId,
          local,
          remote,
          port,
          mode != Mode.LISTEN,
          mode == Mode.DIAL ? 0 : listenPort,
          password,
          holdTime,
          CONNECT_RETRY);
    }

    @Override
    public String toString() {
      return "BGP between " + local + " and " + remote;
    }
  }

  /** The command that makes the router run its import policy again. */
  public record Refresh(List<String> command, Duration timeout) {
    public static final String NEIGHBOR = "{neighbor}";

    public boolean namesNeighbor() {
      return command.stream().anyMatch(word -> word.contains(NEIGHBOR));
    }
  }

  /**
   * How probes from another host reach one next hop: the router forwards them there by their source
   * address, or by the VXLAN tunnel that they arrive through.
   *
   * @param vni null if there is no tunnel
   */
  public record Relay(IpAddress nextHop, @Nullable Integer vni, Egress egress) {
    /** The router's address on every tunnel. */
    public static final IpAddress TUNNEL_GATEWAY = IpAddress.parse("fe80::1");

    /** The tunnel's interface, at both ends. */
    public static String tunnelName(int vni) {
      return "pp" + vni;
    }
  }

  /** The addresses of the agent, and of its partner, on their sessions with this router. */
  public Set<IpAddress> agentAddresses() {
    Stream<Bgp> sessions =
        Stream.concat(
            Stream.ofNullable(bgp),
            attestation.sessions().stream().map(AttestationConfig.Session::bgp));
    return Stream.concat(
            sessions.map(Bgp::local), Stream.ofNullable(pair == null ? null : pair.partner()))
        .collect(Collectors.toSet());
  }

  /** By the version that is configured. */
  public Set<Trait> traits() {
    return kind.traits(version);
  }

  public boolean has(Trait trait) {
    return traits().contains(trait);
  }

  public boolean isBackup() {
    return pair != null && pair.role() == Role.BACKUP;
  }

  /** Whether its own filter moves traffic, by the verdicts in its feed. */
  public boolean isSteeredByFeed() {
    return rtr != null && has(Trait.READS_PATH_FEED);
  }

  /** Whether the agent announces copies of paths to it. */
  public boolean takesCopies() {
    return steer == Steer.BGP && !isSteeredByFeed();
  }

  /** Whether it is this host. */
  public boolean isLocal() {
    try {
      return relays.isEmpty()
          && (address.isLoopback()
              || NetworkInterface.getByInetAddress(address.toInetAddress()) != null);
    } catch (SocketException e) {
      return false;
    }
  }

  /** The most local preference that a path gets for being chosen. */
  public long steeredLocalPref() {
    return bgp == null ? Bgp.DEFAULT_LOCAL_PREF : bgp.localPref();
  }
}
