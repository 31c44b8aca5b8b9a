package org.pathproof.policy.steer;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Marks;
import org.pathproof.model.NeighborSettings;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.Trait;
import org.pathproof.model.View;
import org.pathproof.policy.settings.RouterSettings;
import org.pathproof.policy.table.Received;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.table.RouteTable;
import org.pathproof.policy.verdict.Verdicts;

/** The paths of a prefix as the router ranks them, and which of them it uses. */
public final class Ranks {
  private final RouteTable table;
  private final Verdicts verdicts;
  private final AgentSession session;
  private final Kernel kernel;
  private RouterSettings router;

  public Ranks(
      RouterSettings router,
      RouteTable table,
      Verdicts verdicts,
      AgentSession session,
      Kernel kernel) {
    this.router = router;
    this.table = table;
    this.verdicts = verdicts;
    this.session = session;
    this.kernel = kernel;
  }

  public void reconfigure(RouterSettings changed) {
    router = changed;
  }

  public Received received(Prefix prefix) {
    return new Received(table.at(prefix), router.asn());
  }

  /**
   * Best first. {@code steered}: the kernel is asked about what the agent has steered there, too.
   */
  List<Candidate> of(Prefix prefix, Received received, boolean steered) {
    List<Route> paths = received.paths();
    Kernel.Hops hops =
        paths.isEmpty()
            ? null
            : kernel.lookUp(prefix, verdicts.validator(paths.get(0)), this::longestMatch, steered);
    List<Candidate> candidates = new ArrayList<>(paths.size());
    for (Route route : paths) {
      Route accepted = received.accepted(route);
      boolean internal = route.neighbor().asn() == router.asn();
      Route exported = internal ? null : session.exportOf(accepted != null ? accepted : route);
      // Two paths with one next hop can share an export that only one of them has earned.
      if (accepted == null
          && exported != null
          && !exported.attributes().asPath().equals(route.attributes().asPath())) {
        exported = null;
      }
      Route forwarded = accepted != null ? accepted : route;
      candidates.add(
          new Candidate(
              route,
              accepted,
              exported,
              verdicts.status(route),
              preference(forwarded, exported),
              internal,
              hops == null
                  ? null
                  : forwarded.attributes().nextHop() != null
                      && hops.include(verdicts.egress(forwarded))));
    }
    candidates.sort(Candidate.TOTAL_ORDER);
    return candidates;
  }

  private int longestMatch(IpAddress address) {
    int length = address.family().bits();
    while (length > 0 && table.at(Prefix.of(address, length)).isEmpty()) {
      length--;
    }
    return length;
  }

  private long preference(Route route, @Nullable Route exported) {
    long stated = localPref(route, exported);
    if (stated != PathAttributes.ABSENT) {
      return stated;
    }
    PathAttributes attributes = route.attributes();
    if (attributes.communities().contains(Marks.GRACEFUL_SHUTDOWN)
        || (route.view() == View.POST && attributes.largeCommunities().contains(Marks.REJECTED))) {
      return 0;
    }
    NeighborSettings listed = router.neighbor(route.neighbor().peer());
    return listed != null ? listed.preference() : NeighborSettings.DEFAULT_PREFERENCE;
  }

  /**
   * The local preference that the router is seen to give an accepted route, or {@link
   * PathAttributes#ABSENT}.
   */
  public long localPref(Route accepted) {
    return localPref(accepted, session.exportOf(accepted));
  }

  private long localPref(Route route, @Nullable Route exported) {
    boolean internal = route.neighbor().asn() == router.asn();
    if (exported != null && !internal) {
      return exported.attributes().localPref();
    }
    // A router that sends its paths over BGP is the only one whose word is sure for an external
    // path.
    return internal || (route.view() == View.POST && router.traits().contains(Trait.TAGS_NEIGHBORS))
        ? route.attributes().localPref()
        : PathAttributes.ABSENT;
  }
}
