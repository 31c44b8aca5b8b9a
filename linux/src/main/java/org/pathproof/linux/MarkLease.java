package org.pathproof.linux;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.pathproof.model.Family;

/**
 * Gives unmarked packets a mark for their route lookup, for as long as the lease is renewed. The
 * mark is taken off again at once, so no other rule, and no connection, ever has it. Any thread may
 * use it.
 */
public final class MarkLease implements AutoCloseable {
  private static final String SET = "lease";
  private static final int FIRST = Integer.MIN_VALUE + 1;
  private static final int LAST = Integer.MAX_VALUE - 1;

  private final Netlink owner = Netlink.netfilter();
  private final NftTable table;
  private boolean closed;

  public MarkLease(String name, int mark) throws ErrnoException {
    table = new NftTable(name);
    table.addFamilySet(SET);
    // Last, so that the operator's own marks and address translation come first.
    table.addChain("arriving", NftTable.PREROUTING, LAST);
    table.addRule("arriving", new NftRule().familyIn(SET).hasMark(0).setMark(mark));
    table.addChain("own", "route", NftTable.OUTPUT, LAST);
    table.addRule("own", routedUnicast(Family.IPV4, 8, 16, 223).hasMark(0).setMark(mark));
    table.addRule("own", routedUnicast(Family.IPV6, 7, 24, 0xfd).hasMark(0).setMark(mark));
    for (int hook : List.of(NftTable.INPUT, NftTable.FORWARD, NftTable.POSTROUTING)) {
      table.addChain("routed" + hook, hook, FIRST);
      table.addRule("routed" + hook, new NftRule().hasMark(mark).setMark(0));
    }
    try {
      table.install(owner);
    } catch (ErrnoException e) {
      owner.close();
      throw e;
    }
  }

  /**
   * A new mark has the kernel route one of this host's own packets again, and forget the link that
   * was chosen for it. So multicast is left alone, and what routing protocols send with a TTL of 1
   * or 255.
   */
  private static NftRule routedUnicast(
      Family family, int ttlAt, int destinationAt, int lastUnicast) {
    return new NftRule()
        .familyIn(SET)
        .family(family)
        .ipOctet(ttlAt, NftRule.UNEQUAL, 1)
        .ipOctet(ttlAt, NftRule.UNEQUAL, 255)
        .ipOctet(destinationAt, NftRule.AT_MOST, lastUnicast);
  }

  /** Marks these families, and no other, for this long. */
  public synchronized void renew(Set<Family> families, Duration time) throws ErrnoException {
    if (!closed) {
      table.fillFamilySet(SET, families, time);
      table.install(owner);
    }
  }

  public synchronized boolean anyFlowIsOffloaded() throws ErrnoException {
    return !closed && NftTable.anyHasFlowtable(owner);
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      owner.close();
    }
  }
}
