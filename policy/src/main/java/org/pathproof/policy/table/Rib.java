package org.pathproof.policy.table;

import java.util.Collection;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Nlri;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.policy.settings.TableSettings;

/**
 * Keeps the table in step with a router's events, and says which prefixes changed.
 *
 * <p>When the router's connection ends or begins, all routes turn stale but stay, and so do their
 * verdicts. What is still stale is swept at an End-of-RIB, or once the resending has gone quiet, or
 * when the router has been away for too long.
 */
public final class Rib {
  private static final int LEAVES_PER_SLICE = 4;
  private static final int REVIEW_MILLIS = 1000;
  private static final long NEVER = Long.MAX_VALUE;

  /** Some routers wait a minute or so before they start to send their table. */
  private static final int FIRST_ROUTE_PATIENCE = 6;

  /** Growth by this much within the quiet time is a table still arriving, and no ordinary churn. */
  private static final int BULK_GROWTH = 200;

  /** Hears of changes. Its methods may read the table. */
  public interface Listener {
    /** A route is about to enter the table, which may have it already. */
    void announcing(Route route);

    /** A route was added, changed or confirmed, or (with null) removed. */
    void routeChanged(Prefix prefix, @Nullable Route route);

    /**
     * Routes have vanished or turned stale in bulk. Those that vanished are also reported later.
     */
    void manyChanged();
  }

  private final Neighbors neighbors = new Neighbors();
  private final RouteTable table = new RouteTable(neighbors);
  private final Listener listener;
  private long retainMillis;
  private long quietMillis;
  private int mostRoutes;
  private long refusedRoutes;
  private int sizeWhenPutOff;
  private RouteEvent.@Nullable Identity identity;
  private boolean connected;
  private boolean awaitingFirstRoute;
  private long ignoredReports;
  private long expiryAt = NEVER;
  private long reviewAt;
  private boolean sweepWanted;
  private @Nullable Prefix sweepCursor;
  private @Nullable Prefix revisitCursor;

  public Rib(TableSettings settings, Listener listener) {
    this.listener = listener;
    reconfigure(settings);
  }

  public void reconfigure(TableSettings settings) {
    retainMillis = settings.retain().toMillis();
    quietMillis = settings.resyncQuiet().toMillis();
    mostRoutes = settings.maxRoutes();
  }

  /** Makes all routes stale, since they come from an earlier run and not from the router. */
  public void awaitRouter(long now) {
    unconfirm(false, now + Math.max(retainMillis, FIRST_ROUTE_PATIENCE * quietMillis));
  }

  public void apply(RouteEvent event, long now) {
    if (event instanceof RouteEvent.Announce announce) {
      announce(announce, now);
    } else if (event instanceof RouteEvent.Withdraw withdraw) {
      withdraw(withdraw);
    } else if (event instanceof RouteEvent.WithdrawFromAny withdraw) {
      withdraw.routes().forEach(nlri -> withdrawFromAny(nlri, withdraw.except()));
    } else if (event instanceof RouteEvent.PeerUp up) {
      Neighbor neighbor = neighbor(up.peer(), up.peerAs());
      if (neighbor != null) {
        neighbors.setLocalAddress(neighbor, up.localAddress());
      }
    } else if (event instanceof RouteEvent.PeerDown down) {
      if (neighbors.retire(down.peer(), down.peerAs(), down.reason())) {
        sweepWanted = true;
        listener.manyChanged();
      }
    } else if (event instanceof RouteEvent.EndOfRib end) {
      neighbors.expire(end.peer(), end.view(), end.family());
      sweepWanted |= table.staleRoutes() > 0;
    } else if (event instanceof RouteEvent.Identity router) {
      identity = router;
    } else if (event instanceof RouteEvent.Connected) {
      refusedRoutes = 0;
      unconfirm(true, now + FIRST_ROUTE_PATIENCE * quietMillis);
    } else if (event instanceof RouteEvent.Disconnected) {
      unconfirm(false, now + retainMillis);
    }
  }

  private @Nullable Neighbor neighbor(Peer peer, long asn) {
    Neighbor neighbor = neighbors.reported(peer, asn);
    ignoredReports += neighbor == null ? 1 : 0;
    return neighbor;
  }

  private void announce(RouteEvent.Announce event, long now) {
    Neighbor neighbor = neighbor(event.peer(), event.peerAs());
    if (neighbor == null) {
      return;
    }
    if (neighbors.announced(neighbor, event.view())) {
      revisitAll();
    }
    int staleBefore = table.staleRoutes();
    for (Nlri nlri : event.routes()) {
      if (table.size() >= mostRoutes && !table.contains(neighbor, event.view(), nlri)) {
        refusedRoutes++;
        continue;
      }
      Route route =
          new Route(
              nlri.prefix(), neighbor, event.view(), nlri.pathId(), event.attributes(), false);
      listener.announcing(route);
      if (table.put(neighbor, event.view(), nlri, event.attributes())) {
        listener.routeChanged(nlri.prefix(), route);
      }
    }
    // Only confirmations and bulk put the sweep off: ordinary churn never stops.
    if (expiryAt != NEVER
        && (awaitingFirstRoute
            || table.staleRoutes() < staleBefore
            || table.size() >= sizeWhenPutOff + BULK_GROWTH)) {
      awaitingFirstRoute = false;
      sizeWhenPutOff = table.size();
      expiryAt = now + quietMillis;
    }
  }

  private void withdraw(RouteEvent.Withdraw event) {
    Neighbor neighbor = neighbor(event.peer(), event.peerAs());
    if (neighbor == null) {
      return;
    }
    neighbors.withdrew(neighbor, event.view());
    for (Nlri nlri : event.routes()) {
      if (table.remove(neighbor, event.view(), nlri)) {
        listener.routeChanged(nlri.prefix(), null);
      }
    }
  }

  private void withdrawFromAny(Nlri nlri, @Nullable Peer except) {
    for (Route route : table.at(nlri.prefix())) {
      if (route.pathId() == nlri.pathId()
          && !route.neighbor().peer().equals(except)
          && table.remove(route.neighbor(), View.POST, nlri)) {
        listener.routeChanged(nlri.prefix(), null);
      }
    }
  }

  private void unconfirm(boolean nowConnected, long expiry) {
    connected = nowConnected;
    awaitingFirstRoute = nowConnected;
    expiryAt = expiry;
    neighbors.unconfirmAll();
    table.markAllStale();
    listener.manyChanged();
  }

  /** Reports every route as changed, a slice at a time. */
  public void revisitAll() {
    revisitCursor = Prefix.FIRST;
  }

  /** Reports the routes within some prefixes, which must not overlap, as changed. */
  public void revisitWithin(Collection<Prefix> roots) {
    table.forEachWithin(roots.stream(), route -> listener.routeChanged(route.prefix(), route));
  }

  /** Our own export, sent back by a neighbour, goes with the last real path. */
  public void forgetEchoes(Received received) {
    if (received.paths().isEmpty()) {
      for (Route route : received.droppedLoops()) {
        table.remove(route.neighbor(), route.view(), new Nlri(route.prefix(), route.pathId()));
      }
    }
  }

  /** Does what is due, and a slice of the work on the whole table. Returns when to call again. */
  public long advance(long now) {
    if (now >= expiryAt) {
      expiryAt = NEVER;
      neighbors.expireAll();
      sweepWanted = true;
    }
    if (now >= reviewAt) {
      reviewAt = now + REVIEW_MILLIS;
      neighbors.live().forEach(Neighbor::compareViews);
      if (neighbors.reviewViews()) {
        revisitAll();
      }
    }
    sweepSlice();
    if (revisitCursor != null) {
      revisitCursor =
          table.scan(
              revisitCursor,
              Prefix.LAST,
              LEAVES_PER_SLICE * Leaf.SPLIT_SIZE,
              route -> {
                listener.announcing(route);
                listener.routeChanged(route.prefix(), route);
              });
    }
    return sweepWanted || sweepCursor != null || revisitCursor != null
        ? now
        : Math.min(expiryAt, reviewAt);
  }

  private void sweepSlice() {
    if (sweepCursor == null && sweepWanted) {
      sweepWanted = false;
      sweepCursor = Prefix.FIRST;
    }
    for (int i = 0; i < LEAVES_PER_SLICE && sweepCursor != null; i++) {
      sweepCursor = table.sweep(sweepCursor, prefix -> listener.routeChanged(prefix, null));
      if (sweepCursor == null) {
        neighbors.reclaim();
      }
    }
  }

  public RouteTable table() {
    return table;
  }

  public Neighbors neighbors() {
    return neighbors;
  }

  /** Whether nothing more is expected to be resent, and what was not has been swept. */
  public boolean isSettled() {
    return expiryAt == NEVER && !sweepWanted && sweepCursor == null;
  }

  /** Announcements that found the table full, since the router last connected. */
  public long refusedRoutes() {
    return refusedRoutes;
  }

  /** What the router says of itself; null if it has not. */
  public RouteEvent.@Nullable Identity identity() {
    return identity;
  }

  /** Whether it has routes that the router has reported over a connection that is up. */
  public boolean isLive() {
    return connected && table.size() > table.staleRoutes();
  }

  public boolean connected() {
    return connected;
  }

  /**
   * Reports that were dropped because the router has more than {@link Neighbors#LIMIT} sessions.
   */
  public long ignoredReports() {
    return ignoredReports;
  }
}
