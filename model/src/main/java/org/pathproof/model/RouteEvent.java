package org.pathproof.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a router reports, with its quirks already removed. */
public sealed interface RouteEvent {
  /** The work that it brings: its number of routes, or one. */
  default int weight() {
    return 1;
  }

  /** An event that concerns one peer. */
  sealed interface OfPeer extends RouteEvent {
    Peer peer();
  }

  /** The router has connected, and is about to send its whole table. */
  record Connected() implements RouteEvent {}

  /** The connection has ended. Never follows the {@link Connected} of a later connection. */
  record Disconnected(String reason) implements RouteEvent {}

  /** How the router describes itself, as printable text. */
  record Identity(String name, String description) implements RouteEvent {}

  /**
   * A session is up. It can be repeated, or be missing altogether.
   *
   * @param localAddress the router's own address on that session
   */
  record PeerUp(Peer peer, long peerAs, @Nullable IpAddress localAddress) implements OfPeer {}

  /** A session is down, with all its views. It may never have been up. */
  record PeerDown(Peer peer, long peerAs, String reason) implements OfPeer {}

  /** Routes that replace any earlier ones with the same prefix and path id. */
  record Announce(Peer peer, long peerAs, View view, List<Nlri> routes, PathAttributes attributes)
      implements OfPeer {
    @Override
    public int weight() {
      return routes.size();
    }
  }

  /** Routes that are gone. They may never have been announced. */
  record Withdraw(Peer peer, long peerAs, View view, List<Nlri> routes) implements OfPeer {
    @Override
    public int weight() {
      return routes.size();
    }
  }

  /**
   * Post-policy routes that are gone from every peer but {@code except}. Over BGP, a router's path
   * ids do not tell whose route is withdrawn or replaced.
   */
  record WithdrawFromAny(List<Nlri> routes, @Nullable Peer except) implements RouteEvent {}

  /** This view of this peer has been sent in full. Not every router says so. */
  record EndOfRib(Peer peer, View view, Family family) implements OfPeer {}
}
