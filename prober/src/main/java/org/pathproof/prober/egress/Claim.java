package org.pathproof.prober.egress;

import java.io.IOException;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.NameLock;
import org.pathproof.linux.Netlink;
import org.pathproof.linux.Routes;
import org.pathproof.linux.Rule;
import org.pathproof.model.Family;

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
    Map<Family, Set<Integer>> taggedTables = new EnumMap<>(Family.class);
    for (Family family : Family.values()) {
      taggedTables.put(family, routes.taggedTables(family));
    }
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
        for (Map.Entry<Family, Set<Integer>> tables : taggedTables.entrySet()) {
          for (int table : tables.getValue().stream().filter(candidate::ownsMark).toList()) {
            new EgressTable(tables.getKey(), table).clear(routes);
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
