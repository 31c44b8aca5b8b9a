package org.pathproof.prober.egress;

import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Hop;
import org.pathproof.linux.Routes;
import org.pathproof.model.Family;

/** The routing table of one egress. */
record EgressTable(Family family, int number) {
  void fill(Routes routes, Hop hop) throws ErrnoException {
    // IPv6 would fall back on this route when the next hop is silent, and so turn a dead neighbour
    // into a local error. There the slot's closing rule does the job alone.
    if (family == Family.IPV4) {
      routes.set(unreachable(), null);
    }
    routes.set(viaNextHop(), hop);
  }

  void clear(Routes routes) throws ErrnoException {
    routes.remove(viaNextHop());
    routes.remove(unreachable());
  }

  Routes.Own viaNextHop() {
    return Routes.Own.byDefault(family, number, 1);
  }

  private Routes.Own unreachable() {
    return Routes.Own.byDefault(family, number, 2);
  }
}
