package org.pathproof.rpki.rp;

import java.net.InetAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;

/** Keeps a repository from pointing the agent at this machine or its private network. */
record AddressGuard(boolean allowPrivate, Predicate<InetAddress> outside) {
  static final String SETTING = "rpki.allow-private (or --allow-private)";

  private static final List<Prefix> NOT_PUBLIC =
      Stream.of(
              "10.0.0.0/8",
              "100.64.0.0/10",
              "172.16.0.0/12",
              "192.0.0.0/24",
              "192.0.2.0/24",
              "192.168.0.0/16",
              "198.18.0.0/15",
              "198.51.100.0/24",
              "203.0.113.0/24",
              "2001::/23",
              "2001:db8::/32",
              "2002::/16",
              "3fff::/20")
          .map(Prefix::parse)
          .toList();
  private static final Prefix GLOBAL_IPV6 = Prefix.parse("2000::/3");

  AddressGuard(boolean allowPrivate) {
    this(allowPrivate, address -> isPublic(IpAddress.of(address)) && !isOwn(address));
  }

  static boolean isPublic(IpAddress address) {
    return address.isOrdinaryUnicast()
        && (address.family() == Family.IPV4 || GLOBAL_IPV6.contains(address))
        && NOT_PUBLIC.stream().noneMatch(prefix -> prefix.contains(address));
  }

  /** Callers connect to these very addresses, since a second look-up could give others. */
  InetAddress[] resolve(String host) throws UnknownHostException {
    InetAddress[] addresses;
    try {
      addresses = InetAddress.getAllByName(host);
    } catch (UnknownHostException e) {
      // A failure that the JDK remembers has only the name for a message.
      throw new UnknownHostException("cannot look up the name " + host);
    }
    for (InetAddress address : addresses) {
      if (!allowPrivate && !outside.test(address)) {
        throw new UnknownHostException(
            host
                + " has the local or private address "
                + IpAddress.of(address)
                + ", which needs "
                + SETTING);
      }
    }
    return addresses;
  }

  private static boolean isOwn(InetAddress address) {
    try {
      return NetworkInterface.getByInetAddress(address) != null;
    } catch (SocketException e) {
      return true;
    }
  }
}
