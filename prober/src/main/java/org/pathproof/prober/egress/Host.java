package org.pathproof.prober.egress;

import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.ErrnoException;
import org.pathproof.linux.Interfaces;
import org.pathproof.linux.Link;
import org.pathproof.linux.OwnAddress;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;

/** This host's links and addresses at one moment, and the rules that place an egress on them. */
record Host(List<Link> links, List<OwnAddress> addresses) {
  static Host read(Interfaces interfaces) throws ErrnoException {
    List<Link> links = interfaces.links();
    return new Host(links, interfaces.addresses(links));
  }

  Attachment attach(Egress egress, Family family) throws IOException {
    IpAddress hop = egress.nextHop();
    if (family == Family.IPV6 && hop.family() == Family.IPV4) {
      throw new IOException("Linux cannot send IPv6 through the IPv4 next hop " + hop);
    }
    Link link = linkOf(egress);
    if (addresses.stream()
        .anyMatch(own -> own.address().equals(hop) && (!hop.isLinkLocal() || isOn(own, link)))) {
      throw new IOException("next hop " + hop + " is this host's own address");
    }
    return new Attachment(link, source(egress, family, link));
  }

  private Link linkOf(Egress egress) throws IOException {
    IpAddress hop = egress.nextHop();
    String device = egress.device();
    List<Link> found = links.stream().filter(link -> !link.isLoopback()).toList();
    if (device != null) {
      found = found.stream().filter(link -> link.name().equals(device)).toList();
      if (found.isEmpty()) {
        throw new IOException("there is no link named " + Text.quoted(device));
      }
    }
    boolean onEveryLink = hop.family() == Family.IPV6 && hop.isLinkLocal();
    if (!onEveryLink) {
      found = connectedTo(hop, Set.copyOf(found));
    }
    IpAddress ours = egress.linkAddress();
    if (ours != null && device == null && (onEveryLink || found.size() > 1)) {
      found =
          addresses.stream()
              .filter(own -> own.address().equals(ours))
              .map(OwnAddress::link)
              .filter(found::contains)
              .distinct()
              .toList();
    }
    if (found.isEmpty()) {
      throw new IOException(
          "next hop " + hop + " is on no connected link" + (device == null ? "" : " of that name"));
    }
    if (found.size() > 1) {
      throw new IOException(
          "next hop %s could be on %s or %s; name the neighbour's device"
              .formatted(hop, found.get(0), found.get(1)));
    }
    return found.get(0);
  }

  /** The links with the most specific subnet around the address. */
  private List<Link> connectedTo(IpAddress hop, Set<Link> among) {
    List<OwnAddress> around =
        addresses.stream().filter(own -> own.connects(hop) && among.contains(own.link())).toList();
    int longest = around.stream().mapToInt(OwnAddress::length).max().orElse(0);
    return around.stream()
        .filter(own -> own.length() == longest)
        .map(OwnAddress::link)
        .distinct()
        .toList();
  }

  private @Nullable IpAddress source(Egress egress, Family family, Link link) throws IOException {
    IpAddress named = egress.source();
    if (named != null && named.family() == family) {
      if (addresses.stream().noneMatch(own -> own.usable() && own.address().equals(named))) {
        throw new IOException("source " + named + " is not a usable address of this host");
      }
      return named;
    }
    Optional<OwnAddress> best =
        addresses.stream()
            .filter(own -> isOn(own, link) && own.address().family() == family)
            .filter(own -> own.address().isOrdinaryUnicast())
            .max(
                Comparator.comparing((OwnAddress own) -> own.connects(egress.nextHop()))
                    .thenComparing(OwnAddress::usable)
                    .thenComparing(own -> own.address().equals(egress.linkAddress())));
    if (best.isPresent() && !best.get().usable()) {
      throw new IOException(
          "address %s on %s has not passed duplicate address detection"
              .formatted(best.get().address(), link));
    }
    return best.map(OwnAddress::address).orElse(null);
  }

  private static boolean isOn(OwnAddress own, Link link) {
    return own.link().index() == link.index();
  }
}
