package org.pathproof.prober.egress;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.pathproof.linux.Hop;
import org.pathproof.linux.Interfaces;
import org.pathproof.linux.Netlink;
import org.pathproof.model.Egress;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;

/**
 * Tells how a probe would leave this host. It changes nothing, sends nothing, and needs no
 * privilege.
 */
public final class EgressInspector implements AutoCloseable {
  /**
   * Where an egress meets this host.
   *
   * @param source null if the link has no address that a reply could reach
   * @param rpFilter the mode in force for replies: 0 is off, 1 strict, 2 loose
   */
  public record Way(String link, @Nullable IpAddress source, int rpFilter) {}

  private final Netlink netlink = Netlink.routing();
  private final Interfaces interfaces = new Interfaces(netlink);
  private @Nullable Host host;

  public EgressInspector() throws IOException {}

  /** Throws, with the reason, if no probe could take this egress now. */
  public Way inspect(Egress egress, Family family) throws IOException {
    if (host == null) {
      host = Host.read(interfaces);
    }
    Attachment found = host.attach(egress, family);
    found.link().requireUpSince(found.link());
    return new Way(
        found.link().toString(),
        found.source(),
        family == Family.IPV4 ? interfaces.rpFilter(found.link()) : 0);
  }

  /** The link and gateway of an egress. Throws, with the reason, if its next hop is on no link. */
  public Hop hop(Egress egress, Family family) throws IOException {
    if (host == null) {
      host = Host.read(interfaces);
    }
    return new Hop(host.attach(egress, family).link().index(), egress.nextHop());
  }

  /** Has links and addresses read anew. */
  public void forget() {
    host = null;
  }

  @Override
  public void close() {
    netlink.close();
  }
}
