package org.pathproof.prober.egress;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.prober.linux.ErrnoException;
import org.pathproof.prober.linux.Libc;
import org.pathproof.prober.linux.Netlink;
import org.pathproof.prober.linux.NetlinkMessage;

/** The routing table of each egress, and the kernel's word on where a packet would go. */
final class Routes {
  /**
   * Where a packet would go.
   *
   * @param local it would be delivered to this host, or broadcast
   * @param source the address that the kernel would choose, if none was given
   */
  record Way(
      boolean local, int table, int link, @Nullable IpAddress hop, @Nullable IpAddress source) {}

  private static final int RTM_NEWROUTE = 24;
  private static final int RTM_DELROUTE = 25;
  private static final int RTM_GETROUTE = 26;

  private static final int HEADER_SIZE = 12;
  private static final int FAMILY_AT = 0;
  private static final int DESTINATION_LENGTH_AT = 1;
  private static final int SOURCE_LENGTH_AT = 2;
  private static final int PROTOCOL_AT = 5;
  private static final int TYPE_AT = 7;
  private static final int FLAGS_AT = 8;

  private static final int RTA_DST = 1;
  private static final int RTA_SRC = 2;
  private static final int RTA_OIF = 4;
  private static final int RTA_GATEWAY = 5;
  private static final int RTA_PRIORITY = 6;
  private static final int RTA_PREFSRC = 7;
  private static final int RTA_TABLE = 15;
  private static final int RTA_MARK = 16;
  private static final int RTA_VIA = 18;
  private static final int RTN_UNICAST = 1;
  private static final int RTN_UNREACHABLE = 7;
  private static final int RTNH_F_ONLINK = 4;
  private static final int RTM_F_LOOKUP_TABLE = 0x1000;

  private static final int NEXT_HOP_METRIC = 1;
  private static final int UNREACHABLE_METRIC = 2;

  private final Netlink netlink;

  Routes(Netlink netlink) {
    this.netlink = netlink;
  }

  void add(Exit exit) throws ErrnoException {
    // IPv6 would fall back on this route when the next hop is silent, and so turn a dead neighbour
    // into a local error. There the slot's closing rule does the job alone.
    if (exit.family() == Family.IPV4) {
      create(route(Family.IPV4, exit.mark(), RTN_UNREACHABLE, UNREACHABLE_METRIC));
    }
    create(viaNextHop(exit));
  }

  /** Puts the route via the next hop back. False if it had not gone. */
  boolean restore(Exit exit) throws ErrnoException {
    try {
      netlink.change("add a route", RTM_NEWROUTE, Netlink.CREATE_NEW, viaNextHop(exit));
      return true;
    } catch (ErrnoException e) {
      if (!e.is(ErrnoException.EEXIST)) {
        throw e;
      }
      return false;
    }
  }

  void remove(Family family, int table) throws ErrnoException {
    delete(route(family, table, RTN_UNICAST, NEXT_HOP_METRIC));
    delete(route(family, table, RTN_UNREACHABLE, UNREACHABLE_METRIC));
  }

  /** The tables that hold a route of any agent. */
  Set<Integer> taggedTables(Family family) throws ErrnoException {
    NetlinkMessage filter = header(family).headerByte(PROTOCOL_AT, Slot.PROTOCOL);
    return netlink.dump("list the routes", RTM_GETROUTE, filter).stream()
        .filter(route -> route.headerByte(FAMILY_AT) == Libc.addressFamily(family))
        .filter(route -> route.headerByte(PROTOCOL_AT) == Slot.PROTOCOL)
        .map(route -> route.number(RTA_TABLE))
        .collect(Collectors.toSet());
  }

  /** Null if the kernel would refuse to send. */
  @Nullable Way lookUp(int mark, @Nullable IpAddress source, IpAddress destination) {
    Family family = destination.family();
    NetlinkMessage request =
        header(family)
            .headerByte(DESTINATION_LENGTH_AT, family.bits())
            .headerInt(FLAGS_AT, family == Family.IPV4 ? RTM_F_LOOKUP_TABLE : 0)
            .with(RTA_DST, destination.toBytes())
            .with(RTA_MARK, mark);
    if (source != null) {
      request.headerByte(SOURCE_LENGTH_AT, family.bits()).with(RTA_SRC, source.toBytes());
    }
    try {
      NetlinkMessage route = netlink.get("look up a route", RTM_GETROUTE, request);
      byte[] via = route.bytes(RTA_VIA);
      return new Way(
          route.headerByte(TYPE_AT) != RTN_UNICAST,
          route.number(RTA_TABLE),
          route.number(RTA_OIF),
          via == null
              ? route.address(RTA_GATEWAY)
              : IpAddress.of(Arrays.copyOfRange(via, Short.BYTES, via.length)),
          route.address(RTA_PREFSRC));
    } catch (ErrnoException e) {
      return null;
    }
  }

  private void create(NetlinkMessage route) throws ErrnoException {
    netlink.change("add a route", RTM_NEWROUTE, Netlink.CREATE_OR_REPLACE, route);
  }

  private void delete(NetlinkMessage route) throws ErrnoException {
    try {
      netlink.change("remove a route", RTM_DELROUTE, 0, route);
    } catch (ErrnoException e) {
      if (!e.is(ErrnoException.ESRCH)) {
        throw e;
      }
    }
  }

  /** The link is known, so "onlink" frees the route from depending on the main table. */
  private static NetlinkMessage viaNextHop(Exit exit) {
    IpAddress hop = exit.egress().nextHop();
    NetlinkMessage route =
        route(exit.family(), exit.mark(), RTN_UNICAST, NEXT_HOP_METRIC)
            .headerInt(FLAGS_AT, RTNH_F_ONLINK)
            .with(RTA_OIF, exit.link().index());
    if (hop.family() == exit.family()) {
      return route.with(RTA_GATEWAY, hop.toBytes());
    }
    ByteBuffer via =
        ByteBuffer.allocate(Short.BYTES + hop.family().bytes()).order(ByteOrder.nativeOrder());
    via.putShort((short) Libc.addressFamily(hop.family())).put(hop.toBytes());
    return route.with(RTA_VIA, via.array());
  }

  private static NetlinkMessage route(Family family, int table, int type, int metric) {
    return header(family)
        .headerByte(PROTOCOL_AT, Slot.PROTOCOL)
        .headerByte(TYPE_AT, type)
        .with(RTA_TABLE, table)
        .with(RTA_PRIORITY, metric);
  }

  private static NetlinkMessage header(Family family) {
    return new NetlinkMessage(HEADER_SIZE).headerByte(FAMILY_AT, Libc.addressFamily(family));
  }
}
