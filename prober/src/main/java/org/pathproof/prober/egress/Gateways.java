package org.pathproof.prober.egress;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.IpAddress;
import org.pathproof.prober.linux.ErrnoException;
import org.pathproof.prober.linux.Libc;
import org.pathproof.prober.linux.Netlink;
import org.pathproof.prober.linux.NetlinkMessage;

/**
 * What ARP and neighbour discovery know of each exit's gateway. The kernel trusts an answer for
 * half a minute, long enough to condemn every path behind a broken tunnel, so a relaying router is
 * asked again while probes wait.
 */
final class Gateways {
  /** An answer this recent saves asking, which bounds the rate of questions. */
  private static final Duration FRESH = Duration.ofMillis(100);

  /** The unit in which the kernel reports ages. */
  private static final Duration TICK = Duration.ofMillis(10);

  private static final int RTM_NEWNEIGH = 28;
  private static final int RTM_GETNEIGH = 30;
  private static final int NDMSG_SIZE = 12;
  private static final int FAMILY_AT = 0;
  private static final int INDEX_AT = 4;
  private static final int STATE_AT = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? 8 : 9;
  private static final int NDA_DST = 1;
  private static final int NDA_CACHEINFO = 3;

  private static final int NUD_REACHABLE = 0x02;
  private static final int NUD_STALE = 0x04;
  private static final int NUD_DELAY = 0x08;
  private static final int NUD_PROBE = 0x10;
  private static final int NUD_FAILED = 0x20;
  private static final int NUD_NOARP = 0x40;
  private static final int NUD_PERMANENT = 0x80;

  private record Entry(int state, Duration sinceAnswer) {
    boolean isIn(int states) {
      return (state & states) != 0;
    }
  }

  private final Netlink netlink;

  Gateways(Netlink netlink) {
    this.netlink = netlink;
  }

  /** Sending makes an entry even for a dead next hop, unless the neighbour table is full. */
  boolean lacksEntry(Exit exit) {
    try {
      return exit.link().resolvesNeighbors() && entry(exit) == null;
    } catch (ErrnoException e) {
      // Kernels before 5.0 cannot be asked for one entry.
      return false;
    }
  }

  /** Has the kernel ask the gateway, unless it has just answered. Packets keep flowing. */
  void ask(Exit exit) throws ErrnoException {
    Entry entry = entry(exit);
    if (entry != null && entry.sinceAnswer().compareTo(FRESH) > 0) {
      move(exit, entry, NUD_REACHABLE | NUD_STALE | NUD_DELAY, NUD_PROBE);
    }
  }

  /**
   * Asks in any case. A router that has lost the gateway address, and its rules with it, still
   * forwards what is sent to its MAC address, and TCP's successes pass for answers.
   */
  void insist(Exit exit) throws ErrnoException {
    move(exit, entry(exit), NUD_REACHABLE | NUD_STALE | NUD_DELAY, NUD_PROBE);
  }

  /** Lets nothing be sent on the strength of an old answer. */
  void forgetIfStale(Exit exit) throws ErrnoException {
    move(exit, entry(exit), NUD_STALE | NUD_DELAY, NUD_FAILED);
  }

  private void move(Exit exit, @Nullable Entry entry, int from, int to) throws ErrnoException {
    if (entry != null && entry.isIn(from)) {
      netlink.change("ask for the router", RTM_NEWNEIGH, 0, about(exit).headerByte(STATE_AT, to));
    }
  }

  /**
   * Throws unless the gateway answers.
   *
   * @param sinceAsked the time since {@link #ask}; null if that was too short for an answer
   */
  void requireAnswer(Exit exit, @Nullable Duration sinceAsked) throws IOException {
    Entry entry = entry(exit);
    if (entry != null && entry.isIn(NUD_NOARP | NUD_PERMANENT)) {
      return;
    }
    if (entry == null
        || !entry.isIn(NUD_REACHABLE | NUD_STALE | NUD_DELAY | NUD_PROBE)
        || (sinceAsked != null
            && entry.sinceAnswer().compareTo(sinceAsked.plus(FRESH).plus(TICK.multipliedBy(3)))
                > 0)) {
      throw new IOException(
          "the router does not answer at %s on %s; run the output of 'router-config --egress router' there"
              .formatted(exit.egress().nextHop(), exit.link()));
    }
  }

  private @Nullable Entry entry(Exit exit) throws ErrnoException {
    NetlinkMessage answer;
    try {
      answer = netlink.get("read a neighbour entry", RTM_GETNEIGH, about(exit));
    } catch (ErrnoException e) {
      if (e.is(ErrnoException.ENOENT)) {
        return null;
      }
      throw e;
    }
    byte[] ages = answer.bytes(NDA_CACHEINFO);
    int ticks = ages == null ? -1 : ByteBuffer.wrap(ages).order(ByteOrder.nativeOrder()).getInt();
    return new Entry(answer.headerByte(STATE_AT), TICK.multipliedBy(Integer.toUnsignedLong(ticks)));
  }

  private static NetlinkMessage about(Exit exit) {
    IpAddress hop = exit.egress().nextHop();
    return new NetlinkMessage(NDMSG_SIZE)
        .headerByte(FAMILY_AT, Libc.addressFamily(hop.family()))
        .headerInt(INDEX_AT, exit.link().index())
        .with(NDA_DST, hop.toBytes());
  }
}
