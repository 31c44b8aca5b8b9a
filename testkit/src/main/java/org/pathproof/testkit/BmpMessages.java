package org.pathproof.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;

/** Builds the BMP messages of a router. It shares no code with the product's decoders. */
public final class BmpMessages {
  private BmpMessages() {}

  public static byte[] message(int type, byte[]... parts) {
    byte[] body = Octets.concat(parts);
    return new Octets().u8(3).u32(6L + body.length).u8(type).bytes(body).toArray();
  }

  public static byte[] tlv(int type, byte[] value) {
    return new Octets().u16(type).u16(value.length).bytes(value).toArray();
  }

  /** FRR describes itself as, for example, {@code FRRouting 8.4.4}. */
  public static byte[] initiation(String name, String description) {
    return message(4, tlv(1, description.getBytes(UTF_8)), tlv(2, name.getBytes(UTF_8)));
  }

  /** A session with both families and 4-byte AS numbers, and without add-path. */
  public static byte[] peerUp(Peer peer, long peerAs, IpAddress localAddress, long localAs) {
    return peerUp(
        peer, peerAs, localAddress, BgpMessages.usualOpen(localAs), BgpMessages.usualOpen(peerAs));
  }

  public static byte[] peerUp(
      Peer peer, long peerAs, IpAddress localAddress, byte[] sentOpen, byte[] receivedOpen) {
    byte[] endpoints = new Octets().bytes(padded(localAddress)).u16(179).u16(40000).toArray();
    return message(3, peerHeader(peer, peerAs, View.PRE), endpoints, sentOpen, receivedOpen);
  }

  /** The neighbour has closed the session without a NOTIFICATION. */
  public static byte[] peerDown(Peer peer, long peerAs) {
    return message(2, peerHeader(peer, peerAs, View.PRE), new byte[] {4});
  }

  /** One or more prefixes of one family. For {@link View#LOC}, only the distinguisher is kept. */
  public static byte[] announce(
      Peer peer, long peerAs, View view, PathAttributes attributes, Prefix... prefixes) {
    return routeMonitoring(
        peer,
        peerAs,
        view,
        BgpMessages.announce(prefixes[0].family(), attributes, BgpMessages.nlri(prefixes)));
  }

  public static byte[] withdraw(Peer peer, long peerAs, View view, Prefix... prefixes) {
    return routeMonitoring(
        peer, peerAs, view, BgpMessages.withdraw(prefixes[0].family(), BgpMessages.nlri(prefixes)));
  }

  public static byte[] endOfRib(Peer peer, long peerAs, View view, Family family) {
    return routeMonitoring(peer, peerAs, view, BgpMessages.withdraw(family, new byte[0]));
  }

  public static byte[] routeMonitoring(Peer peer, long peerAs, View view, byte[] update) {
    return message(0, peerHeader(peer, peerAs, view), update);
  }

  public static byte[] peerHeader(Peer peer, long peerAs, View view) {
    int type =
        switch (view == View.LOC ? Peer.Type.LOC_RIB : peer.type()) {
          case GLOBAL -> 0;
          case RD_INSTANCE -> 1;
          case LOCAL_INSTANCE -> 2;
          case LOC_RIB -> 3;
        };
    int flags =
        switch (view) {
          case PRE, LOC -> 0;
          case POST -> 0x40;
          case OUT_PRE -> 0x10;
          case OUT_POST -> 0x50;
        };
    IpAddress address = type == 3 ? IpAddress.ipv4(0) : peer.address();
    return new Octets()
        .u8(type)
        .u8(address.family() == Family.IPV6 ? flags | 0x80 : flags)
        .u64(peer.distinguisher())
        .bytes(padded(address))
        .u32(peerAs)
        .u32(1) // BGP identifier
        .u64(0) // timestamp
        .toArray();
  }

  private static byte[] padded(IpAddress address) {
    return Octets.concat(new byte[16 - address.family().bytes()], address.toBytes());
  }
}
