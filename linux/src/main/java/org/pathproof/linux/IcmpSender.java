package org.pathproof.linux;

import java.util.EnumMap;
import java.util.Map;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/** Sends ICMP and ICMPv6 messages, and never waits. */
public final class IcmpSender implements AutoCloseable {

  private final Map<Family, Integer> sockets = new EnumMap<>(Family.class);

  /** Opens the IPv4 socket at once, to find a missing privilege. A host may have no IPv6. */
  public IcmpSender() throws ErrnoException {
    socket(Family.IPV4);
  }

  private int socket(Family family) throws ErrnoException {
    Integer fd = sockets.get(family);
    if (fd == null) {
      fd =
          Libc.open(
              Libc.addressFamily(family), Libc.SOCK_RAW, Libc.icmp(family), "open a raw socket");
      // It is never read.
      Libc.trySet(fd, Libc.SOL_SOCKET, Libc.SO_RCVBUF, 1);
      sockets.put(family, fd);
    }
    return fd;
  }

  public void send(IpAddress to, byte[] icmp) throws ErrnoException {
    byte[] address =
        Libc.struct(Libc.SOCKADDR_IN6_SIZE)
            .putChar((char) Libc.addressFamily(to.family()))
            .put(Libc.addressOffset(to.family()), to.toBytes())
            .array();
    Libc.check(
        Libc.sendto(socket(to.family()), icmp, icmp.length, 0, address, address.length),
        "send to " + to);
  }

  @Override
  public void close() {
    sockets.values().forEach(Libc::close);
    sockets.clear();
  }
}
