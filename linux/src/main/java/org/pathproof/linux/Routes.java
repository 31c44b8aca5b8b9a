package org.pathproof.linux;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** The kernel's word on where a packet would go, and the routes of the agent's own tables. */
public final class Routes {
  /** Tags our routes and rules. It identifies leftovers, so it stays the same in every release. */
  static final int PROTOCOL = 171;

  /**
   * Where a packet would go.
   *
   * @param local it would be delivered to this host, or broadcast
   * @param lengthIsSure false for an IPv6 route by a next-hop object, of which the kernel names
   *     whichever route used that object first
   * @param source the address that the kernel would choose, if none was given
   */
  public record Route(
      boolean local,
      int table,
      int prefixLength,
      boolean lengthIsSure,
      List<Hop> hops,
      @Nullable IpAddress source) {}

  /** A route in one of our tables. */
  public record Own(Prefix prefix, int table, int metric) {
    public static Own byDefault(Family family, int table, int metric) {
      return new Own(new Prefix(family, 0, 0, 0), table, metric);
    }
  }

  public static final int MAIN_TABLE = 254;

  static final int RTM_NEWROUTE = 24;
  private static final int RTM_DELROUTE = 25;
  private static final int RTM_GETROUTE = 26;

  static final int HEADER_SIZE = 12;
  private static final int DESTINATION_LENGTH_AT = 1;
  private static final int SOURCE_LENGTH_AT = 2;
  private static final int PROTOCOL_AT = 5;
  private static final int TYPE_AT = 7;
  private static final int FLAGS_AT = 8;
  private static final int NEXT_HOP_SIZE = 8;
  private static final int NEXT_HOP_LINK_AT = 4;

  private static final int RTA_DST = 1;
  private static final int RTA_SRC = 2;
  private static final int RTA_IIF = 3;
  private static final int RTA_OIF = 4;
  private static final int RTA_GATEWAY = 5;
  private static final int RTA_PRIORITY = 6;
  private static final int RTA_PREFSRC = 7;
  private static final int RTA_MULTIPATH = 9;
  private static final int RTA_TABLE = 15;
  private static final int RTA_MARK = 16;
  private static final int RTA_VIA = 18;
  private static final int RTA_NH_ID = 30;
  private static final int RTN_UNICAST = 1;
  private static final int RTN_THROW = 9;
  private static final int RTN_UNREACHABLE = 7;
  private static final int RTNH_F_ONLINK = 4;
  private static final int RTM_F_LOOKUP_TABLE = 0x1000;
  private static final int RTM_F_FIB_MATCH = 0x2000;

  private final Netlink netlink;

  public Routes(Netlink netlink) {
    this.netlink = netlink;
  }

  /**
   * The one hop that a packet from this host would take. Null if the kernel would refuse to send.
   */
  public @Nullable Route lookUp(int mark, @Nullable IpAddress source, IpAddress destination) {
    int flags = destination.family() == Family.IPV4 ? RTM_F_LOOKUP_TABLE : 0;
    return ask(question(flags, source, destination).with(RTA_MARK, mark));
  }

  /**
   * The route to an address, with all its hops. Null if there is none, or only one that rejects.
   */
  public @Nullable Route match(IpAddress destination) {
    return ask(question(RTM_F_FIB_MATCH, null, destination));
  }

  /** The same for a packet with a mark. */
  public @Nullable Route match(IpAddress destination, int mark) {
    return ask(question(RTM_F_FIB_MATCH, null, destination).with(RTA_MARK, mark));
  }

  /** The same for a forwarded packet, with policy routing applied. */
  public @Nullable Route match(IpAddress source, IpAddress destination, int inLink, int mark) {
    return ask(
        question(RTM_F_FIB_MATCH, source, destination).with(RTA_IIF, inLink).with(RTA_MARK, mark));
  }

  private static NetlinkMessage question(
      int flags, @Nullable IpAddress source, IpAddress destination) {
    NetlinkMessage question =
        NetlinkMessage.of(destination.family(), HEADER_SIZE)
            .headerByte(DESTINATION_LENGTH_AT, destination.family().bits())
            .headerInt(FLAGS_AT, flags)
            .with(RTA_DST, destination.toBytes());
    if (source != null) {
      question.headerByte(SOURCE_LENGTH_AT, source.family().bits()).with(RTA_SRC, source.toBytes());
    }
    return question;
  }

  private @Nullable Route ask(NetlinkMessage question) {
    NetlinkMessage route;
    try {
      route = netlink.get("look up a route", RTM_GETROUTE, question);
    } catch (ErrnoException e) {
      return null;
    }
    int link = route.number(RTA_OIF);
    List<Hop> hops = new ArrayList<>(1);
    if (link != 0) {
      hops.add(hop(link, route));
    }
    for (NetlinkMessage next : route.list(RTA_MULTIPATH, NEXT_HOP_SIZE)) {
      hops.add(hop(next.headerInt(NEXT_HOP_LINK_AT), next));
    }
    return new Route(
        route.headerByte(TYPE_AT) != RTN_UNICAST,
        route.number(RTA_TABLE),
        route.headerByte(DESTINATION_LENGTH_AT),
        route.isOf(Family.IPV4) || route.number(RTA_NH_ID) == 0,
        hops,
        route.address(RTA_PREFSRC));
  }

  private static Hop hop(int link, NetlinkMessage attributes) {
    IpAddress otherFamily = attributes.address(RTA_VIA, Short.BYTES);
    return new Hop(link, otherFamily != null ? otherFamily : attributes.address(RTA_GATEWAY));
  }

  /** Adds or replaces the route. Without a hop, it rejects. */
  public void set(Own route, @Nullable Hop hop) throws ErrnoException {
    netlink.change(
        "add a route", RTM_NEWROUTE, Netlink.CREATE | Netlink.REPLACE, message(route, hop));
  }

  /** Adds or replaces a route that sends the lookup on to the next rule. */
  public void setException(Own route) throws ErrnoException {
    netlink.change(
        "add a route",
        RTM_NEWROUTE,
        Netlink.CREATE | Netlink.REPLACE,
        message(route).headerByte(TYPE_AT, RTN_THROW));
  }

  /** The prefixes of the main table. */
  NavigableSet<Prefix> inMainTable(Family family) throws ErrnoException {
    NavigableSet<Prefix> prefixes = new TreeSet<>();
    for (NetlinkMessage route :
        netlink.dump(
            "list the routes",
            RTM_GETROUTE,
            NetlinkMessage.of(family, HEADER_SIZE).with(RTA_TABLE, MAIN_TABLE))) {
      if (isInMainTable(route, family)) {
        prefixes.add(prefixOf(route, family));
      }
    }
    return prefixes;
  }

  static boolean isInMainTable(NetlinkMessage route, Family family) {
    return route.isOf(family) && route.number(RTA_TABLE) == MAIN_TABLE;
  }

  static Prefix prefixOf(NetlinkMessage route, Family family) {
    IpAddress destination = route.address(RTA_DST);
    return destination == null
        ? new Prefix(family, 0, 0, 0)
        : Prefix.of(destination, route.headerByte(DESTINATION_LENGTH_AT));
  }

  /** False if it was there already. */
  public boolean add(Own route, Hop hop) throws ErrnoException {
    return netlink.changeUnless(
        ErrnoException.EEXIST,
        "add a route",
        RTM_NEWROUTE,
        Netlink.CREATE | Netlink.EXCLUSIVE,
        message(route, hop));
  }

  public void remove(Own route) throws ErrnoException {
    netlink.changeUnless(ErrnoException.ESRCH, "remove a route", RTM_DELROUTE, 0, message(route));
  }

  /** The routes of every agent. */
  public List<Own> tagged() throws ErrnoException {
    List<Own> routes = new ArrayList<>();
    for (Family family : Family.values()) {
      for (NetlinkMessage route : netlink.dump("list the routes", RTM_GETROUTE, tagged(family))) {
        if (route.isOf(family) && route.headerByte(PROTOCOL_AT) == PROTOCOL) {
          routes.add(
              new Own(
                  prefixOf(route, family), route.number(RTA_TABLE), route.number(RTA_PRIORITY)));
        }
      }
    }
    return routes;
  }

  /** The link is known, so "onlink" frees the route from depending on the main table. */
  private static NetlinkMessage message(Own route, @Nullable Hop hop) {
    NetlinkMessage message =
        message(route).headerByte(TYPE_AT, hop == null ? RTN_UNREACHABLE : RTN_UNICAST);
    if (hop == null) {
      return message;
    }
    IpAddress gateway = requireNonNull(hop.gateway());
    message.headerInt(FLAGS_AT, RTNH_F_ONLINK).with(RTA_OIF, hop.link());
    if (gateway.family() == route.prefix.family()) {
      return message.with(RTA_GATEWAY, gateway.toBytes());
    }
    byte[] via =
        Libc.struct(Short.BYTES + gateway.family().bytes())
            .putShort((short) Libc.addressFamily(gateway.family()))
            .put(gateway.toBytes())
            .array();
    return message.with(RTA_VIA, via);
  }

  private static NetlinkMessage message(Own route) {
    NetlinkMessage message =
        tagged(route.prefix.family())
            .headerByte(DESTINATION_LENGTH_AT, route.prefix.length())
            .with(RTA_TABLE, route.table)
            .with(RTA_PRIORITY, route.metric);
    return route.prefix.length() == 0
        ? message
        : message.with(RTA_DST, route.prefix.address().toBytes());
  }

  private static NetlinkMessage tagged(Family family) {
    return NetlinkMessage.of(family, HEADER_SIZE).headerByte(PROTOCOL_AT, PROTOCOL);
  }
}
