package org.pathproof.linux;

import static org.pathproof.linux.NetlinkMessage.attributes;

import java.util.ArrayList;
import java.util.List;

/**
 * An nftables table for both families. It belongs to the socket that installs it, so the kernel
 * removes it however the process ends.
 */
public final class NftTable {
  public static final int PREROUTING = 0;
  public static final int INPUT = 1;
  public static final int FORWARD = 2;

  private static final int NFPROTO_INET = 1;
  private static final int SUBSYSTEM = 10;
  private static final int BATCH_BEGIN = 16;
  private static final int BATCH_END = 17;
  private static final int NEW_TABLE = 0;
  private static final int NEW_CHAIN = 3;
  private static final int NEW_RULE = 6;
  private static final int TABLE_OWNER = 2;

  private final String name;
  private final List<Netlink.Request> requests = new ArrayList<>();

  public NftTable(String name) {
    this.name = name;
    add(NEW_TABLE, Netlink.EXCLUSIVE, inTable().be32(2, TABLE_OWNER));
  }

  /** A chain that packets enter at a hook, and that accepts by default. */
  public void addChain(String chain, int hook, int priority) {
    add(
        NEW_CHAIN,
        0,
        inTable()
            .with(3, chain)
            .with(4, attributes().be32(1, hook).be32(2, priority))
            .be32(5, NftRule.NF_ACCEPT)
            .with(7, "filter"));
  }

  public void addChain(String chain) {
    add(NEW_CHAIN, 0, inTable().with(3, chain));
  }

  public void addRule(String chain, NftRule rule) {
    add(NEW_RULE, Netlink.APPEND, inTable().with(2, chain).with(4, rule.expressions()));
  }

  /** One transaction: the kernel takes all of it or nothing. */
  void install(Netlink owner) throws ErrnoException {
    List<Netlink.Request> batch = new ArrayList<>(requests);
    batch.add(0, new Netlink.Request(BATCH_BEGIN, 0, NetlinkMessage.netfilter(0, SUBSYSTEM)));
    batch.add(new Netlink.Request(BATCH_END, 0, NetlinkMessage.netfilter(0, SUBSYSTEM)));
    owner.changeAll("add the nftables table " + name, batch);
  }

  private NetlinkMessage inTable() {
    return NetlinkMessage.netfilter(NFPROTO_INET, 0).with(1, name);
  }

  private void add(int type, int flags, NetlinkMessage body) {
    requests.add(
        new Netlink.Request(SUBSYSTEM << 8 | type, flags | Netlink.CREATE | Netlink.ACK, body));
  }
}
