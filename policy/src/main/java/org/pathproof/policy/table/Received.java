package org.pathproof.policy.table;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Peer;
import org.pathproof.model.View;

/** The routes of one prefix that the router runs its import policy on, in the default VRF. */
public final class Received {
  private final List<Route> all;
  private final long localAs;

  public Received(List<Route> allViews, long localAs) {
    this.all = allViews;
    this.localAs = localAs;
  }

  /** One route for each path, from the view that is checked. */
  public List<Route> paths() {
    List<Route> paths = new ArrayList<>(all.size());
    for (Route route : all) {
      if (isReceived(route) && !isDroppedLoop(route)) {
        paths.add(route);
      }
    }
    return paths;
  }

  /** Also the accepted routes that the router has no pre-policy copy of. */
  public List<Route> pathsInAnyView() {
    List<Route> paths = paths();
    for (Route route : all) {
      if (route.view() == View.POST
          && route.neighbor().checkedView() == View.PRE
          && isFromNeighbor(route)
          && inView(View.PRE, route) == null) {
        paths.add(route);
      }
    }
    return paths;
  }

  public List<Route> droppedLoops() {
    return all.stream().filter(route -> isReceived(route) && isDroppedLoop(route)).toList();
  }

  private static boolean isReceived(Route route) {
    return route.view() == route.neighbor().checkedView() && isFromNeighbor(route);
  }

  private static boolean isFromNeighbor(Route route) {
    return route.neighbor().peer().inDefaultInstance() && !isOwn(route);
  }

  /** A router drops such a route before any policy, unless it is told to allow its own AS. */
  private boolean isDroppedLoop(Route route) {
    return route.view() == View.PRE
        && route.attributes().asPath().passesThrough(localAs)
        && accepted(route) == null;
  }

  private static boolean isOwn(Route route) {
    Peer peer = route.neighbor().peer();
    return peer.type() == Peer.Type.GLOBAL && peer.address().isUnspecified();
  }

  /** Whether the router itself originates the prefix. */
  public boolean hasOwnRoute() {
    return all.stream().anyMatch(Received::isOwn);
  }

  /** A neighbour that is not monitored after policy may have been accepted all the same. */
  public boolean mayBeAccepted(Route path) {
    return accepted(path) != null || path.neighbor().routes(View.POST) == 0;
  }

  /** The path as import policy left it; null if the router has not reported it as accepted. */
  public @Nullable Route accepted(Route path) {
    return inView(View.POST, path);
  }

  private @Nullable Route inView(View view, Route path) {
    for (Route route : all) {
      if (route.view() == view && route.isSamePath(path)) {
        return route;
      }
    }
    return null;
  }
}
