package org.pathproof.prober.egress;

import java.util.Set;
import java.util.stream.Collectors;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Netlink;
import org.pathproof.linux.Rule;
import org.pathproof.model.Family;

/**
 * A slot's policy rules. For each family in use they read:
 *
 * <pre>
 * 171: not fwmark 0x70000000/0xffffe000 goto 173
 * 172: fwmark 0x70000000 lookup 1879048192            (one for each egress)
 * 173: fwmark 0x70000000/0xffffe000 unreachable
 * </pre>
 *
 * The first spares forwarded traffic a walk through thousands of rules. The last keeps a probe
 * whose rule or route is gone out of the main table.
 */
final class SlotRules {
  private static final int MAIN_TABLE = 254;
  private static final int VXLAN_PORT = 4789;

  private final Netlink netlink;
  private final Slot slot;

  SlotRules(Netlink netlink, Slot slot) {
    this.netlink = netlink;
    this.slot = slot;
  }

  /** The marks whose egress rule is in place. */
  Set<Integer> marks() throws ErrnoException {
    return Rule.tagged(netlink).stream()
        .filter(rule -> rule.priority() == slot.egressPriority())
        .map(Rule::mark)
        .collect(Collectors.toSet());
  }

  /** Adds the first and the last rule, where they are missing. */
  void addFrame(Family family) throws ErrnoException {
    wholeSlot(family, slot.closingPriority()).add(netlink);
    wholeSlot(family, slot.skipPriority()).othersGoTo(slot.closingPriority()).add(netlink);
  }

  /**
   * A VXLAN packet inherits the mark of the probe inside it, and would be routed back into its own
   * tunnel. Matching on ports slows all forwarding a little, so this is added only when needed.
   */
  void addVxlanBypass() throws ErrnoException {
    for (Family family : Family.values()) {
      try {
        wholeSlot(family, slot.skipPriority())
            .lookUp(MAIN_TABLE)
            .onlyToUdpPort(VXLAN_PORT)
            .add(netlink);
      } catch (ErrnoException e) {
        if (!e.is(ErrnoException.EAFNOSUPPORT)) {
          throw e;
        }
      }
    }
  }

  void add(Family family, int mark) throws ErrnoException {
    egressRule(family, mark).add(netlink);
  }

  void remove(Family family, int mark) throws ErrnoException {
    egressRule(family, mark).remove(netlink);
  }

  private Rule egressRule(Family family, int mark) {
    return new Rule(family, slot.egressPriority(), mark, -1).lookUp(mark);
  }

  private Rule wholeSlot(Family family, int priority) {
    return new Rule(family, priority, slot.mark(0), Slot.MARK_MASK);
  }
}
