package org.pathproof.linux;

import static java.util.Objects.requireNonNull;

import java.nio.ByteOrder;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Bytes;
import org.pathproof.model.IpAddress;

/** The ARP and neighbour discovery tables. */
public final class Neighbors {
  public static final int REACHABLE = 0x02;
  public static final int STALE = 0x04;
  public static final int DELAY = 0x08;
  public static final int PROBE = 0x10;
  public static final int FAILED = 0x20;
  public static final int NOARP = 0x40;
  public static final int PERMANENT = 0x80;

  /** The unit in which the kernel reports ages. */
  public static final Duration TICK = Duration.ofMillis(10);

  private static final int RTM_NEWNEIGH = 28;
  private static final int RTM_GETNEIGH = 30;
  private static final int HEADER_SIZE = 12;
  private static final int LINK_AT = 4;
  private static final int STATE_AT = ByteOrder.nativeOrder() == ByteOrder.LITTLE_ENDIAN ? 8 : 9;
  private static final int NDA_DST = 1;
  private static final int NDA_LLADDR = 2;
  private static final int NDA_CACHEINFO = 3;

  public record Entry(int state, Duration sinceAnswer) {
    public boolean isIn(int states) {
      return (state & states) != 0;
    }
  }

  private final Netlink netlink;

  public Neighbors(Netlink netlink) {
    this.netlink = netlink;
  }

  public @Nullable Entry entry(Hop hop) throws ErrnoException {
    NetlinkMessage answer;
    try {
      answer = netlink.get("read a neighbour entry", RTM_GETNEIGH, about(hop));
    } catch (ErrnoException e) {
      if (e.is(ErrnoException.ENOENT)) {
        return null;
      }
      throw e;
    }
    int ticks = answer.bytes(NDA_CACHEINFO) == null ? -1 : answer.number(NDA_CACHEINFO);
    return new Entry(answer.headerByte(STATE_AT), TICK.multipliedBy(Integer.toUnsignedLong(ticks)));
  }

  public void setState(String action, Hop hop, int state) throws ErrnoException {
    netlink.change(action, RTM_NEWNEIGH, 0, about(hop).headerByte(STATE_AT, state));
  }

  public Map<Hop, Bytes> hardwareAddresses() throws ErrnoException {
    Map<Hop, Bytes> addresses = new HashMap<>();
    for (NetlinkMessage entry :
        netlink.dump("list the neighbours", RTM_GETNEIGH, new NetlinkMessage(HEADER_SIZE))) {
      byte[] hardware = entry.bytes(NDA_LLADDR);
      if (hardware != null) {
        addresses.put(
            new Hop(entry.headerInt(LINK_AT), entry.address(NDA_DST)),
            Bytes.copyOf(hardware, 0, hardware.length));
      }
    }
    return addresses;
  }

  private static NetlinkMessage about(Hop hop) {
    IpAddress address = requireNonNull(hop.gateway());
    return NetlinkMessage.of(address.family(), HEADER_SIZE)
        .headerInt(LINK_AT, hop.link())
        .with(NDA_DST, address.toBytes());
  }
}
