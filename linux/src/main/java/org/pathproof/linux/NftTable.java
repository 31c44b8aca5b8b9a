package org.pathproof.linux;

import static org.pathproof.linux.NetlinkMessage.attributes;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.pathproof.model.Family;

/**
 * An nftables table for both families. It belongs to the socket that installs it, so the kernel
 * removes it however the process ends.
 */
public final class NftTable {
  public static final int PREROUTING = 0;
  public static final int INPUT = 1;
  public static final int FORWARD = 2;
  static final int OUTPUT = 3;
  static final int POSTROUTING = 4;

  private static final int NFPROTO_INET = 1;
  private static final int SUBSYSTEM = 10;
  private static final int BATCH_BEGIN = 16;
  private static final int BATCH_END = 17;
  private static final int NEW_TABLE = 0;
  private static final int NEW_CHAIN = 3;
  private static final int NEW_RULE = 6;
  private static final int NEW_SET = 9;
  private static final int NEW_ELEMENTS = 12;
  private static final int DELETE_ELEMENTS = 14;
  private static final int GET_FLOWTABLE = 23;
  private static final int TABLE_OWNER = 2;
  private static final int SET_TIMEOUT = 0x10;
  private static final int TYPE_NFPROTO = 2;

  private final String name;
  private final List<Netlink.Request> requests = new ArrayList<>();

  public NftTable(String name) {
    this.name = name;
    add(NEW_TABLE, Netlink.EXCLUSIVE, inTable().be32(2, TABLE_OWNER));
  }

  /** A chain that packets enter at a hook, and that accepts by default. */
  public void addChain(String chain, int hook, int priority) {
    addChain(chain, "filter", hook, priority);
  }

  void addChain(String chain, String type, int hook, int priority) {
    add(
        NEW_CHAIN,
        0,
        inTable()
            .with(3, chain)
            .with(4, attributes().be32(1, hook).be32(2, priority))
            .be32(5, NftRule.NF_ACCEPT)
            .with(7, type));
  }

  public void addChain(String chain) {
    add(NEW_CHAIN, 0, inTable().with(3, chain));
  }

  public void addRule(String chain, NftRule rule) {
    add(NEW_RULE, Netlink.APPEND, inTable().with(2, chain).with(4, rule.expressions()));
  }

  /** A set of address families, each of which stays for a time. */
  void addFamilySet(String set) {
    add(
        NEW_SET,
        0,
        inTable().with(2, set).be32(3, SET_TIMEOUT).be32(4, TYPE_NFPROTO).be32(5, 1).be32(10, 1));
  }

  /** Makes these the only members of such a set, for this long. */
  void fillFamilySet(String set, Set<Family> families, Duration time) {
    add(DELETE_ELEMENTS, 0, inTable().with(2, set));
    for (Family family : families) {
      NetlinkMessage element =
          attributes()
              .with(1, attributes().with(1, new byte[] {(byte) Libc.addressFamily(family)}))
              .be64(4, time.toMillis());
      add(NEW_ELEMENTS, 0, inTable().with(2, set).with(3, attributes().with(1, element)));
    }
  }

  /** Whether any table has a flowtable, whose flows pass no chain and keep their first route. */
  static boolean anyHasFlowtable(Netlink netlink) throws ErrnoException {
    return !netlink
        .dump("list the flowtables", SUBSYSTEM << 8 | GET_FLOWTABLE, NetlinkMessage.netfilter(0, 0))
        .isEmpty();
  }

  /**
   * One transaction of all that was added since the last: the kernel takes all of it or nothing.
   */
  void install(Netlink owner) throws ErrnoException {
    List<Netlink.Request> batch = new ArrayList<>(requests);
    requests.clear();
    batch.add(0, new Netlink.Request(BATCH_BEGIN, 0, NetlinkMessage.netfilter(0, SUBSYSTEM)));
    batch.add(new Netlink.Request(BATCH_END, 0, NetlinkMessage.netfilter(0, SUBSYSTEM)));
    owner.changeAll("set up the nftables table " + name, batch);
  }

  private NetlinkMessage inTable() {
    return NetlinkMessage.netfilter(NFPROTO_INET, 0).with(1, name);
  }

  private void add(int type, int flags, NetlinkMessage body) {
    requests.add(
        new Netlink.Request(
            SUBSYSTEM << 8 | type,
            flags | (type == DELETE_ELEMENTS ? 0 : Netlink.CREATE) | Netlink.ACK,
            body));
  }
}
