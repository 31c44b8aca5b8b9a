package org.pathproof.policy.steer;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.OriginValidity;
import org.pathproof.model.Trait;
import org.pathproof.policy.alerts.RouteChecks;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.SteeringSettings.Way;

/** Why a valid path cannot be steered to. To decline leaves the network as plain BGP has it. */
final class Obstacles {
  private final RouteChecks checks;
  private final AgentSession session;
  private final boolean hasWeight;
  CopyCheck copies = CopyCheck.unchecked("it has not been read");
  @Nullable String kernel;

  Obstacles(PolicySettings settings, RouteChecks checks, AgentSession session) {
    this.checks = checks;
    this.session = session;
    hasWeight = settings.has(Trait.COPY_WINS_BY_WEIGHT);
  }

  boolean copyWinsByWeight() {
    return hasWeight && copies.weighted();
  }

  /** What is in the way of every move; null if nothing is. */
  @Nullable String ofAll(Way way) {
    return switch (way) {
      case KERNEL -> kernel;
      case BGP -> copies.hazard();
      case FEED -> null;
    };
  }

  /** Null if there is none. */
  @Nullable String of(Candidate path, Way way) {
    if (checks.rov(path.route()) == OriginValidity.INVALID) {
      return "the valid path is invalid by origin validation";
    }
    if (way == Way.FEED) {
      // The router applies such a choice in its own import filter, to its own route.
      return null;
    }
    if (!path.isAccepted()) {
      return "the router has not reported the valid path as accepted by its import policy";
    }
    if (path.route().stale() || (path.accepted() != null && path.accepted().stale())) {
      return "the valid path is stale, so its withdrawal might be missed";
    }
    IpAddress nextHop = path.attributes().nextHop();
    if (nextHop == null || !nextHop.equals(path.route().attributes().nextHop())) {
      return "import policy changed the next hop of the valid path, and the new one was not probed";
    }
    return way == Way.KERNEL ? kernel : ofCopy(path, nextHop);
  }

  private @Nullable String ofCopy(Candidate path, IpAddress nextHop) {
    Family family = path.route().prefix().family();
    if (nextHop.isLinkLocal() || nextHop.family() != family) {
      return "the next hop "
          + nextHop
          + " of the valid path cannot be announced over iBGP; use 'steer: kernel'";
    }
    String general = session.obstacle(family);
    if (general != null || copies.hazard() != null) {
      return general != null ? general : copies.hazard();
    }
    if (path.internal() || (path.exported() != null && !path.exported().stale())) {
      return null;
    }
    if (session.exportsAllPaths()) {
      return "the router has not sent the valid path over BGP, so its attributes are not known;"
          + " apply 'pathproof router-config'";
    }
    return copies.incomplete().contains(path.route().neighbor().peer().address())
        ? "BMP leaves out communities from "
            + path.route().neighbor().peer()
            + ", and a copy without them could leak; apply 'pathproof router-config'"
        : null;
  }
}
