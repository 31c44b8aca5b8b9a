package org.pathproof.routers;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pathproof.bgp.speaker.SessionListener;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.Marks;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.RouteSink;
import org.pathproof.model.Trait;
import org.pathproof.model.View;

/**
 * Turns a router's add-path export into route events. The routes have passed import policy. Each is
 * credited to the neighbour that its tag names, or else to its next hop.
 */
public final class BgpInput implements SessionListener {
  private final RouteSink sink;
  private final Map<LargeCommunity, NeighborSettings> byTag = new HashMap<>();
  private final Set<Peer> peers = new HashSet<>();
  private final long localAs;
  private final boolean tagsRoutes;
  private List<RouteEvent> batch = new ArrayList<>();

  public BgpInput(RouterConfig router, RouteSink sink) {
    this.sink = sink;
    this.localAs = router.asn();
    this.tagsRoutes = router.has(Trait.TAGS_NEIGHBORS);
    router
        .neighbors()
        .values()
        .forEach(neighbor -> byTag.put(Marks.neighborTag(neighbor.id()), neighbor));
  }

  @Override
  public void established(Set<Family> families, boolean addPath) {
    peers.clear();
    batch.add(new RouteEvent.Connected());
    flush(() -> {});
  }

  @Override
  public void announced(List<Nlri> routes, PathAttributes attributes) {
    NeighborSettings tagged = null;
    List<LargeCommunity> kept = new ArrayList<>(attributes.largeCommunities().size());
    for (LargeCommunity community : attributes.largeCommunities()) {
      NeighborSettings neighbor = byTag.get(community);
      if (neighbor == null) {
        kept.add(community);
      } else {
        tagged = neighbor;
      }
    }
    IpAddress address = tagged != null ? tagged.address() : attributes.nextHop();
    // Every listed neighbour is tagged, so an untagged route is another's even with that next hop.
    Peer.Type type = tagged == null && tagsRoutes ? Peer.Type.LOCAL_INSTANCE : Peer.Type.GLOBAL;
    Peer peer = address == null ? null : new Peer(type, 0, address);
    if (tagged == null) {
      batch.add(new RouteEvent.WithdrawFromAny(routes, peer));
    }
    if (peer != null) {
      peers.add(peer);
      Long listedAs = tagged == null ? null : tagged.asn();
      long peerAs = listedAs != null ? listedAs : attributes.asPath().first(localAs);
      batch.add(
          new RouteEvent.Announce(
              peer, peerAs, View.POST, routes, attributes.withLargeCommunities(kept)));
    }
  }

  @Override
  public void withdrawn(List<Nlri> routes) {
    batch.add(new RouteEvent.WithdrawFromAny(routes, null));
  }

  @Override
  public void endOfRib(Family family) {
    peers.forEach(peer -> batch.add(new RouteEvent.EndOfRib(peer, View.POST, family)));
  }

  @Override
  public boolean flush(Runnable resume) {
    List<RouteEvent> events = batch;
    batch = new ArrayList<>();
    return events.isEmpty() || sink.offer(events, resume);
  }

  @Override
  public void down(String reason) {
    batch.add(new RouteEvent.Disconnected(reason));
    flush(() -> {});
  }
}
