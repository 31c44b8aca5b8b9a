package org.pathproof.traceback.linux;

import java.util.EnumMap;
import java.util.Map;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.traceback.wire.IcmpTypes;

/** Sends ICMP and ICMPv6 messages, and never waits. */
public final class IcmpSender implements AutoCloseable {
  private static final int SOCKADDR_IN6_SIZE = 28;

  private final Map<Family, Integer> sockets = new EnumMap<>(Family.class);

  /** Opens the IPv4 socket at once, to find a missing privilege. A host may have no IPv6. */
  public IcmpSender() throws KernelException {
    socket(Family.IPV4);
  }

  private int socket(Family family) throws KernelException {
    Integer fd = sockets.get(family);
    if (fd == null) {
      fd =
          Libc.openRaw(Libc.addressFamily(family), IcmpTypes.protocol(family), "open a raw socket");
      // It is never read.
      Libc.prefer(fd, Libc.SOL_SOCKET, Libc.SO_RCVBUF, 1);
      sockets.put(family, fd);
    }
    return fd;
  }

  public void send(IpAddress to, byte[] icmp) throws KernelException {
    byte[] address =
        Attributes.hostOrder(SOCKADDR_IN6_SIZE)
            .putChar((char) Libc.addressFamily(to.family()))
            .put(to.family() == Family.IPV4 ? 4 : 8, to.toBytes())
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
