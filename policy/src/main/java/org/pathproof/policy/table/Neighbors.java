package org.pathproof.policy.table;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Peer;
import org.pathproof.model.View;

/** The sessions of one router, and which view of each is checked. */
public final class Neighbors {
  /** Sessions of one router, VRFs included. Reports about further ones are ignored. */
  public static final int LIMIT = 65_536;

  /** A peer whose session is down. */
  public record Down(Peer peer, long asn, String reason) {}

  private final Map<Peer, Neighbor> live = new LinkedHashMap<>();
  private final Map<Peer, Down> down = new LinkedHashMap<>();
  private final List<Neighbor> byId = new ArrayList<>();
  private final List<Neighbor> retired = new ArrayList<>();
  private final Deque<Integer> freeIds = new ArrayDeque<>();
  private boolean hasAdjRibIn;

  /** Consecutive reports mostly share one peer instance, which saves hashing it. */
  private @Nullable Neighbor recent;

  /** The session of a peer that the router reports on; null if there are too many. */
  @SuppressWarnings("ReferenceEquality")
  public @Nullable Neighbor reported(Peer peer, long asn) {
    Neighbor neighbor =
        recent != null && recent.peer() == peer && !recent.retired ? recent : live.get(peer);
    if (neighbor == null) {
      if (freeIds.isEmpty() && byId.size() == LIMIT) {
        return null;
      }
      neighbor = new Neighbor(freeIds.isEmpty() ? byId.size() : freeIds.pop(), peer);
      if (neighbor.id == byId.size()) {
        byId.add(neighbor);
      } else {
        byId.set(neighbor.id, neighbor);
      }
      live.put(peer, neighbor);
      down.remove(peer);
    }
    if (asn != 0) {
      neighbor.asn = asn;
    }
    neighbor.reportedSinceConnect = true;
    recent = neighbor;
    return neighbor;
  }

  public void setLocalAddress(Neighbor neighbor, @Nullable IpAddress address) {
    neighbor.localAddress = address;
  }

  /** Notes routes in a view. Returns whether routes already in the table are affected. */
  public boolean announced(Neighbor neighbor, View view) {
    neighbor.announcedPre |= view == View.PRE;
    View before = neighbor.checkedView;
    boolean better = before == null || (view == View.PRE && before != View.PRE);
    if (!better
        || view == View.OUT_PRE
        || view == View.OUT_POST
        || (view == View.LOC && hasAdjRibIn)) {
      return false;
    }
    neighbor.checkedView = view;
    boolean displacesLocRib = view != View.LOC && !hasAdjRibIn;
    hasAdjRibIn |= displacesLocRib;
    return (displacesLocRib && reviewViews()) || before != null;
  }

  public void withdrew(Neighbor neighbor, View view) {
    neighbor.withdrewPre |= view == View.PRE;
  }

  /**
   * Falls back where a checked view has run empty while another has routes. The Loc-RIB is checked
   * only on a router that offers nothing else. Returns whether anything changed.
   */
  public boolean reviewViews() {
    boolean changed = false;
    for (Neighbor neighbor : live.values()) {
      View best = neighbor.bestView();
      View view = best == null ? neighbor.checkedView : best;
      if (view == View.LOC && hasAdjRibIn) {
        view = null;
      }
      changed |= view != neighbor.checkedView;
      neighbor.checkedView = view;
    }
    return changed;
  }

  /** Ends a session. Returns whether it leaves routes to sweep. */
  public boolean retire(Peer peer, long asn, String reason) {
    Neighbor neighbor = live.remove(peer);
    if (down.size() < LIMIT) {
      down.put(peer, new Down(peer, neighbor == null ? asn : neighbor.asn, reason));
    }
    if (neighbor == null) {
      return false;
    }
    neighbor.retired = true;
    retired.add(neighbor);
    return !reclaim(neighbor);
  }

  /** Frees the ids of retired sessions whose routes have all been swept. */
  public void reclaim() {
    List.copyOf(retired).forEach(this::reclaim);
  }

  private boolean reclaim(Neighbor neighbor) {
    if (Arrays.stream(neighbor.routes).anyMatch(count -> count > 0)) {
      return false;
    }
    retired.remove(neighbor);
    freeIds.push(neighbor.id);
    return true;
  }

  /** The router's connection has begun or ended, so all that it said is unconfirmed. */
  public void unconfirmAll() {
    for (Neighbor neighbor : live.values()) {
      neighbor.expired = 0;
      neighbor.reportedSinceConnect = false;
      neighbor.announcedPre = false;
      neighbor.withdrewPre = false;
    }
  }

  public void expire(Peer peer, View view, Family family) {
    Neighbor neighbor = live.get(peer);
    if (neighbor != null) {
      neighbor.expired |= Neighbor.bit(EntryKey.code(view), family);
    }
  }

  /** Gives up on all that the router has not confirmed. */
  public void expireAll() {
    hasAdjRibIn = false;
    for (Neighbor neighbor : List.copyOf(live.values())) {
      neighbor.expired = -1;
      if (!neighbor.reportedSinceConnect) {
        retire(neighbor.peer(), neighbor.asn, "no longer reported by the router");
      } else if (neighbor.checkedView == View.PRE || neighbor.checkedView == View.POST) {
        hasAdjRibIn = true;
      }
    }
  }

  Neighbor byId(int id) {
    return byId.get(id);
  }

  public Collection<Neighbor> live() {
    return Collections.unmodifiableCollection(live.values());
  }

  public Collection<Down> down() {
    return Collections.unmodifiableCollection(down.values());
  }
}
