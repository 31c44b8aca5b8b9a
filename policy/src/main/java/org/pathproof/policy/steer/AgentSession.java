package org.pathproof.policy.steer;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Changes;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Nlri;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.model.View;
import org.pathproof.policy.settings.TableSettings;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;

/**
 * What a router that reports over BMP shows on its BGP session with the agent: the paths that it
 * exports there, and which of the agent's copies it has accepted.
 */
public final class AgentSession {
  private static final Peer ROUTER = Peer.global(IpAddress.ipv4(0));

  private final Rib exports;
  private final Changes<Prefix> changes = new Changes<>();
  private final Set<Prefix> acceptedCopies = new HashSet<>();
  private Set<Family> families = Set.of(Family.values());
  private boolean up = true;
  private boolean exportsAllPaths;
  private boolean reportsCopies;

  /** Only changes to the prefixes that {@code matter} are passed on. */
  public AgentSession(TableSettings settings, Predicate<Prefix> matter) {
    exports =
        new Rib(
            settings,
            new Rib.Listener() {
              @Override
              public void announcing(Route route) {}

              @Override
              public void routeChanged(Prefix prefix, @Nullable Route route) {
                if (matter.test(prefix)) {
                  changes.add(prefix);
                }
              }

              @Override
              public void manyChanged() {}
            });
  }

  public void established(Set<Family> agreed, boolean addPath, long now) {
    up = true;
    families = agreed;
    exportsAllPaths = addPath;
    exports.apply(new RouteEvent.Connected(), now);
  }

  public void down(long now) {
    up = false;
    exports.apply(new RouteEvent.Disconnected("the session is down"), now);
  }

  /** Without attributes, the routes are withdrawn. */
  public void exported(List<Nlri> routes, @Nullable PathAttributes attributes, long now) {
    // A reflected route is a copy, or has its rank in BMP anyway.
    exports.apply(
        attributes == null || attributes.isReflected()
            ? new RouteEvent.Withdraw(ROUTER, 0, View.OUT_POST, routes)
            : new RouteEvent.Announce(ROUTER, 0, View.OUT_POST, routes, attributes),
        now);
  }

  public void endOfExport(Family family, long now) {
    exports.apply(new RouteEvent.EndOfRib(ROUTER, View.OUT_POST, family), now);
  }

  /** Takes what BMP says of this session. */
  public void reported(RouteEvent event) {
    if (event instanceof RouteEvent.Announce announce && announce.view() == View.POST) {
      reportsCopies = true;
      announce.routes().forEach(route -> copyReported(route.prefix(), true));
    } else if (event instanceof RouteEvent.Withdraw withdraw && withdraw.view() == View.POST) {
      reportsCopies = true;
      withdraw.routes().forEach(route -> copyReported(route.prefix(), false));
    } else if (event instanceof RouteEvent.PeerDown || event instanceof RouteEvent.Connected) {
      acceptedCopies.clear();
    }
  }

  private void copyReported(Prefix prefix, boolean accepted) {
    if (accepted ? acceptedCopies.add(prefix) : acceptedCopies.remove(prefix)) {
      changes.add(prefix);
    }
  }

  /** Null if BMP says nothing of the copies. */
  @Nullable Boolean hasAcceptedCopy(Prefix prefix) {
    return reportsCopies ? acceptedCopies.contains(prefix) : null;
  }

  /** The export of an external path; null if there is none, or it cannot be told from another's. */
  public @Nullable Route exportOf(Route path) {
    if (!exportsAllPaths) {
      return null;
    }
    List<Route> found = new ArrayList<>(exports.table().at(path.prefix()));
    found.removeIf(
        export -> !Objects.equals(export.attributes().nextHop(), path.attributes().nextHop()));
    if (found.stream().anyMatch(export -> !export.stale())) {
      found.removeIf(Route::stale);
    }
    if (found.size() > 1) {
      found.removeIf(export -> !export.attributes().asPath().equals(path.attributes().asPath()));
    }
    return found.stream()
        .max(Comparator.comparingLong(export -> export.attributes().localPref()))
        .orElse(null);
  }

  public boolean exportsAllPaths() {
    return exportsAllPaths;
  }

  /** Why no copy of this family can be sent; null if one can. */
  @Nullable String obstacle(Family family) {
    if (!up) {
      return "there is no BGP session with the router";
    }
    return families.contains(family)
        ? null
        : "the BGP session with the router has no " + family + "; see 'pathproof doctor'";
  }

  /** Returns when to call again. */
  public long advance(long now) {
    return exports.advance(now);
  }

  public List<Prefix> takeChanges() {
    return changes.take();
  }
}
