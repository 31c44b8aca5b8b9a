package org.pathproof.prober.egress;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.pathproof.model.Family;
import org.pathproof.prober.linux.ErrnoException;
import org.pathproof.prober.linux.Libc;
import org.pathproof.prober.linux.Netlink;
import org.pathproof.prober.linux.NetlinkMessage;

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
final class Rules {
  private static final int RTM_NEWRULE = 32;
  private static final int RTM_DELRULE = 33;
  private static final int RTM_GETRULE = 34;

  private static final int HEADER_SIZE = 12;
  private static final int FAMILY_AT = 0;
  private static final int ACTION_AT = 7;
  private static final int FLAGS_AT = 8;

  private static final int FRA_GOTO = 4;
  private static final int FRA_PRIORITY = 6;
  private static final int FRA_FWMARK = 10;
  private static final int FRA_TABLE = 15;
  private static final int FRA_FWMASK = 16;
  private static final int FRA_PROTOCOL = 21;
  private static final int FRA_IP_PROTO = 22;
  private static final int FRA_DPORT_RANGE = 24;
  private static final int FR_ACT_TO_TBL = 1;
  private static final int FR_ACT_GOTO = 2;
  private static final int FR_ACT_UNREACHABLE = 7;
  private static final int FIB_RULE_INVERT = 2;

  private static final int MAIN_TABLE = 254;
  private static final byte UDP = 17;
  private static final short VXLAN_PORT = 4789;

  private final Netlink netlink;
  private final Slot slot;

  Rules(Netlink netlink, Slot slot) {
    this.netlink = netlink;
    this.slot = slot;
  }

  /** Asks to delete a rule that no agent makes, which tests the privilege and changes nothing. */
  static boolean mayChange(Netlink netlink) {
    try {
      new Rules(netlink, new Slot(0)).remove(Family.IPV4, -1);
      return true;
    } catch (ErrnoException e) {
      return !e.is(ErrnoException.EPERM);
    }
  }

  /** The rules of every agent. */
  static List<NetlinkMessage> tagged(Netlink netlink) throws ErrnoException {
    return netlink.dump("list the rules", RTM_GETRULE, new NetlinkMessage(HEADER_SIZE)).stream()
        .filter(rule -> rule.number(FRA_PROTOCOL) == Slot.PROTOCOL)
        .toList();
  }

  boolean owns(NetlinkMessage rule) {
    return slot.ownsMark(rule.number(FRA_FWMARK));
  }

  /** The marks whose egress rule is in place. */
  Set<Integer> marks() throws ErrnoException {
    return tagged(netlink).stream()
        .filter(rule -> rule.number(FRA_PRIORITY) == slot.egressPriority())
        .map(rule -> rule.number(FRA_FWMARK))
        .collect(Collectors.toSet());
  }

  /** Adds the first and the last rule, where they are missing. */
  void addFrame(Family family) throws ErrnoException {
    create(rule(family, slot.closingPriority(), FR_ACT_UNREACHABLE, slot.mark(0), Slot.MARK_MASK));
    create(
        rule(family, slot.skipPriority(), FR_ACT_GOTO, slot.mark(0), Slot.MARK_MASK)
            .headerInt(FLAGS_AT, FIB_RULE_INVERT)
            .with(FRA_GOTO, slot.closingPriority()));
  }

  /**
   * A VXLAN packet inherits the mark of the probe inside it, and would be routed back into its own
   * tunnel. Matching on ports slows all forwarding a little, so this is added only when needed.
   */
  void addVxlanBypass() throws ErrnoException {
    ByteBuffer ports = ByteBuffer.allocate(2 * Short.BYTES).order(ByteOrder.nativeOrder());
    ports.putShort(VXLAN_PORT).putShort(VXLAN_PORT);
    for (Family family : Family.values()) {
      try {
        create(
            rule(family, slot.skipPriority(), FR_ACT_TO_TBL, slot.mark(0), Slot.MARK_MASK)
                .with(FRA_TABLE, MAIN_TABLE)
                .with(FRA_IP_PROTO, new byte[] {UDP})
                .with(FRA_DPORT_RANGE, ports.array()));
      } catch (ErrnoException e) {
        if (!e.is(ErrnoException.EAFNOSUPPORT)) {
          throw e;
        }
      }
    }
  }

  void add(Family family, int mark) throws ErrnoException {
    create(egressRule(family, mark));
  }

  void remove(Family family, int mark) throws ErrnoException {
    remove(egressRule(family, mark));
  }

  void remove(NetlinkMessage rule) throws ErrnoException {
    try {
      netlink.change("remove a rule", RTM_DELRULE, 0, rule);
    } catch (ErrnoException e) {
      if (!e.is(ErrnoException.ENOENT)) {
        throw e;
      }
    }
  }

  private void create(NetlinkMessage rule) throws ErrnoException {
    try {
      netlink.change("add a rule", RTM_NEWRULE, Netlink.CREATE_NEW, rule);
    } catch (ErrnoException e) {
      if (!e.is(ErrnoException.EEXIST)) {
        throw e;
      }
    }
  }

  private NetlinkMessage egressRule(Family family, int mark) {
    return rule(family, slot.egressPriority(), FR_ACT_TO_TBL, mark, -1).with(FRA_TABLE, mark);
  }

  private static NetlinkMessage rule(Family family, int priority, int action, int mark, int mask) {
    return new NetlinkMessage(HEADER_SIZE)
        .headerByte(FAMILY_AT, Libc.addressFamily(family))
        .headerByte(ACTION_AT, action)
        .with(FRA_PRIORITY, priority)
        .with(FRA_FWMARK, mark)
        .with(FRA_FWMASK, mask)
        .with(FRA_PROTOCOL, new byte[] {(byte) Slot.PROTOCOL});
  }
}
