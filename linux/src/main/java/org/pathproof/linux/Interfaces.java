package org.pathproof.linux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** Reads links, addresses and {@code rp_filter} from the kernel. */
public final class Interfaces {
  private static final int RTM_GETLINK = 18;
  private static final int RTM_GETADDR = 22;
  private static final int RTM_GETNETCONF = 82;

  private static final int IFINFOMSG_SIZE = 16;
  private static final int IFADDRMSG_SIZE = 8;
  private static final int NETCONFMSG_SIZE = 4;
  private static final int PREFIX_LENGTH_AT = 1;
  private static final int ADDRESS_FLAGS_AT = 2;
  private static final int INDEX_AT = 4;
  private static final int LINK_FLAGS_AT = 8;

  private static final int IFLA_IFNAME = 3;
  private static final int IFLA_LINKINFO = 18;
  private static final int IFLA_INFO_KIND = 1;
  private static final int IFLA_CARRIER_CHANGES = 35;
  private static final int IFA_ADDRESS = 1;
  private static final int IFA_LOCAL = 2;
  private static final int IFA_F_TENTATIVE = 0x40;
  private static final int NETCONFA_IFINDEX = 1;
  private static final int NETCONFA_RP_FILTER = 3;
  private static final int ALL_LINKS = -1;

  private final Netlink netlink;

  public Interfaces(Netlink netlink) {
    this.netlink = netlink;
  }

  public List<Link> links() throws ErrnoException {
    return netlink.dump("list the links", RTM_GETLINK, new NetlinkMessage(IFINFOMSG_SIZE)).stream()
        .map(Interfaces::link)
        .toList();
  }

  public List<OwnAddress> addresses(List<Link> on) throws ErrnoException {
    Map<Integer, Link> links = new HashMap<>();
    on.forEach(link -> links.put(link.index(), link));
    List<OwnAddress> addresses = new ArrayList<>();
    for (NetlinkMessage message :
        netlink.dump("list the addresses", RTM_GETADDR, new NetlinkMessage(IFADDRMSG_SIZE))) {
      Link link = links.get(message.headerInt(INDEX_AT));
      IpAddress peer =
          message.isOf(Family.IPV4) || message.isOf(Family.IPV6)
              ? message.address(IFA_ADDRESS)
              : null;
      if (link != null && peer != null) {
        addresses.add(
            new OwnAddress(
                link,
                Objects.requireNonNullElse(message.address(IFA_LOCAL), peer),
                peer,
                message.headerByte(PREFIX_LENGTH_AT),
                (message.headerByte(ADDRESS_FLAGS_AT) & IFA_F_TENTATIVE) == 0));
      }
    }
    return addresses;
  }

  /** The link as it is now. Word of a lost carrier can come a second late. */
  public Link current(Link link) throws ErrnoException {
    NetlinkMessage request = new NetlinkMessage(IFINFOMSG_SIZE).headerInt(INDEX_AT, link.index());
    return link(netlink.get("read link " + link, RTM_GETLINK, request));
  }

  /** The mode in force on a link: the greater of its own and that of "all". */
  public int rpFilter(Link link) throws ErrnoException {
    return Math.max(rpFilter(ALL_LINKS), rpFilter(link.index()));
  }

  private int rpFilter(int index) throws ErrnoException {
    NetlinkMessage request =
        NetlinkMessage.of(Family.IPV4, NETCONFMSG_SIZE).with(NETCONFA_IFINDEX, index);
    return netlink.get("read rp_filter", RTM_GETNETCONF, request).number(NETCONFA_RP_FILTER);
  }

  private static Link link(NetlinkMessage message) {
    return new Link(
        message.headerInt(INDEX_AT),
        message.text(IFLA_IFNAME),
        message.headerInt(LINK_FLAGS_AT),
        message.number(IFLA_CARRIER_CHANGES),
        message.nested(IFLA_LINKINFO).text(IFLA_INFO_KIND).equals("vxlan"));
  }
}
