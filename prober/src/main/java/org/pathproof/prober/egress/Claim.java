package org.pathproof.prober.egress;

import java.io.IOException;
import java.util.List;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.NameLock;
import org.pathproof.linux.Netlink;
import org.pathproof.linux.Routes;
import org.pathproof.linux.Rule;

/** The slot that this agent holds. Whoever holds a slot may clean it, and nobody else. */
final class Claim implements AutoCloseable {
  private final Netlink netlink;
  private final Slot slot;
  private final NameLock lock;

  private Claim(Netlink netlink, Slot slot, NameLock lock) {
    this.netlink = netlink;
    this.slot = slot;
    this.lock = lock;
  }

  /** Takes a free slot, and removes what killed agents left in any free slot. */
  static Claim take(Netlink netlink) throws IOException {
    if (!Rule.mayChange(netlink)) {
      throw new IOException(
          "CAP_NET_ADMIN is missing, so no probe can be routed through its next hop; grant it"
              + " (systemd: AmbientCapabilities=CAP_NET_ADMIN CAP_NET_RAW)");
    }
    for (Slot slot : Slot.all()) {
      NameLock lock = slot.tryLock();
      if (lock != null) {
        Claim claim = new Claim(netlink, slot, lock);
        try {
          claim.clean(Slot.all());
          return claim;
        } catch (ErrnoException e) {
          lock.close();
          throw e;
        }
      }
    }
    throw new IOException(
        "%d agents already probe from this network namespace, which is the limit; stop one"
            .formatted(Slot.COUNT));
  }

  Slot slot() {
    return slot;
  }

  private void clean(List<Slot> slots) throws ErrnoException {
    Routes routes = new Routes(netlink);
    List<Rule> taggedRules = Rule.tagged(netlink);
    List<Routes.Own> taggedRoutes = routes.tagged();
    for (Slot candidate : slots) {
      try (NameLock borrowed = candidate.equals(slot) ? null : candidate.tryLock()) {
        if (borrowed == null && !candidate.equals(slot)) {
          continue;
        }
        for (Rule rule : taggedRules) {
          if (candidate.ownsMark(rule.mark())) {
            rule.remove(netlink);
          }
        }
        for (Routes.Own route : taggedRoutes) {
          if (candidate.ownsMark(route.table())) {
            routes.remove(route);
          }
        }
      }
    }
  }

  @Override
  public void close() throws ErrnoException {
    try (lock) {
      clean(List.of(slot));
    }
  }
}
