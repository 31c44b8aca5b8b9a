package org.pathproof.lab;

import java.nio.ByteBuffer;
import java.util.Base64;
import org.pathproof.model.IpAddress;
import org.pathproof.testkit.BgpMessages;
import org.pathproof.testkit.Octets;

/** Plays one of edge's upstreams, in a node without a router, by sending it prepared UPDATEs. */
final class ScriptedNeighbor {
  private final Node node;

  /** Opens the IPv4 session of upstream 1 or 2. */
  ScriptedNeighbor(Network net, int upstream, long asn) {
    node = net.upstream(upstream);
    IpAddress address = IpAddress.parse(Network.neighbor(upstream, Network.PREFIX4));
    node.run("ip address add " + address + "/30 dev eth1");
    byte[] open = BgpMessages.usualOpen(asn);
    // A hold time of zero, so that no keepalives are needed.
    ByteBuffer.wrap(open).putShort(22, (short) 0);
    send(Octets.concat(open, BgpMessages.message(4, new byte[0])));
    node.run(
        """
        setsid bash -c 'exec 3<>/dev/tcp/%s/179; cat <&3 >/dev/null & tail -c +1 -f /run/bgp >&3' \
          >/dev/null 2>&1 &
        """
            .formatted(IpAddress.ipv4(address.ipv4Bits() - 1)));
  }

  void send(byte[] messages) {
    node.write("/run/next", Base64.getEncoder().encodeToString(messages));
    node.run("base64 -d /run/next >>/run/bgp");
  }
}
