package org.pathproof.linux;

import java.util.List;
import org.pathproof.model.Family;

/** A policy rule of the agent's, as in {@code ip rule}, that selects packets by their mark. */
public final class Rule {
  private static final int RTM_NEWRULE = 32;
  private static final int RTM_DELRULE = 33;
  private static final int RTM_GETRULE = 34;

  private static final int HEADER_SIZE = 12;
  private static final int ACTION_AT = 7;
  private static final int FLAGS_AT = 8;

  private static final int FRA_GOTO = 4;
  private static final int FRA_PRIORITY = 6;
  private static final int FRA_FWMARK = 10;
  private static final int FRA_SUPPRESS_PREFIXLEN = 14;
  private static final int FRA_TABLE = 15;
  private static final int FRA_FWMASK = 16;
  private static final int FRA_PROTOCOL = 21;
  private static final int FRA_IP_PROTO = 22;
  private static final int FRA_DPORT_RANGE = 24;
  private static final int FR_ACT_TO_TBL = 1;
  private static final int FR_ACT_GOTO = 2;
  private static final int FR_ACT_UNREACHABLE = 7;
  private static final int FIB_RULE_INVERT = 2;
  private static final int UDP = 17;

  private final NetlinkMessage message;

  private Rule(NetlinkMessage message) {
    this.message = message;
  }

  /** It rejects what it selects, unless it is given another action. */
  public Rule(Family family, int priority, int mark, int mask) {
    this(
        NetlinkMessage.of(family, HEADER_SIZE)
            .headerByte(ACTION_AT, FR_ACT_UNREACHABLE)
            .with(FRA_PRIORITY, priority)
            .with(FRA_FWMARK, mark)
            .with(FRA_FWMASK, mask)
            .with(FRA_PROTOCOL, new byte[] {(byte) Routes.PROTOCOL}));
  }

  /** The rules of every agent. */
  public static List<Rule> tagged(Netlink netlink) throws ErrnoException {
    return netlink.dump("list the rules", RTM_GETRULE, new NetlinkMessage(HEADER_SIZE)).stream()
        .filter(rule -> rule.number(FRA_PROTOCOL) == Routes.PROTOCOL)
        .map(Rule::new)
        .toList();
  }

  /** The priorities of others' rules that would treat this mark otherwise than no mark. */
  public static List<Integer> tellingApart(Netlink netlink, int mark) throws ErrnoException {
    return netlink.dump("list the rules", RTM_GETRULE, new NetlinkMessage(HEADER_SIZE)).stream()
        .filter(
            rule ->
                rule.number(FRA_PROTOCOL) != Routes.PROTOCOL
                    && selects(rule, mark) != selects(rule, 0))
        .map(rule -> rule.number(FRA_PRIORITY))
        .toList();
  }

  private static boolean selects(NetlinkMessage rule, int mark) {
    return ((rule.number(FRA_FWMARK) ^ mark) & rule.number(FRA_FWMASK)) == 0;
  }

  /** Asks to delete a rule that no agent makes, which tests the privilege and changes nothing. */
  public static boolean mayChange(Netlink netlink) {
    try {
      new Rule(Family.IPV4, 1, -1, -1).lookUp(-1).remove(netlink);
      return true;
    } catch (ErrnoException e) {
      return !e.is(ErrnoException.EPERM);
    }
  }

  public Rule lookUp(int table) {
    message.headerByte(ACTION_AT, FR_ACT_TO_TBL).with(FRA_TABLE, table);
    return this;
  }

  /** Goes on to the next rule unless the table has a route that is longer than this. */
  public Rule ifLongerThan(int length) {
    message.with(FRA_SUPPRESS_PREFIXLEN, length);
    return this;
  }

  /** Sends all that it does not select on to the rules of this priority. */
  public Rule othersGoTo(int priority) {
    message.headerByte(ACTION_AT, FR_ACT_GOTO).headerInt(FLAGS_AT, FIB_RULE_INVERT);
    message.with(FRA_GOTO, priority);
    return this;
  }

  public Rule onlyToUdpPort(int port) {
    byte[] range = Libc.struct(2 * Short.BYTES).putChar((char) port).putChar((char) port).array();
    message.with(FRA_IP_PROTO, new byte[] {UDP}).with(FRA_DPORT_RANGE, range);
    return this;
  }

  public int priority() {
    return message.number(FRA_PRIORITY);
  }

  public int mark() {
    return message.number(FRA_FWMARK);
  }

  /** Does nothing if it is there. */
  public void add(Netlink netlink) throws ErrnoException {
    netlink.changeUnless(
        ErrnoException.EEXIST,
        "add a rule",
        RTM_NEWRULE,
        Netlink.CREATE | Netlink.EXCLUSIVE,
        message);
  }

  /** Adds it after all rules of its priority, even if one of them is the same. */
  public void append(Netlink netlink) throws ErrnoException {
    netlink.change("add a rule", RTM_NEWRULE, Netlink.CREATE | Netlink.APPEND, message);
  }

  /** Of several that are the same, it removes the first. */
  public void remove(Netlink netlink) throws ErrnoException {
    netlink.changeUnless(ErrnoException.ENOENT, "remove a rule", RTM_DELRULE, 0, message);
  }
}
