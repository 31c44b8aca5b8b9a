package org.pathproof.cli;

import java.util.List;
import org.pathproof.model.AsPath;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.testkit.BmpMessages;

/** A neighbour, and the BMP messages that a router sends about it. */
record Reported(Peer peer, long asn) {
  static final Reported FIRST = new Reported(Peer.global(IpAddress.parse("192.0.2.2")), 65001);
  static final Reported SECOND = new Reported(Peer.global(IpAddress.parse("192.0.2.6")), 65002);

  byte[] up() {
    return BmpMessages.peerUp(peer, asn, IpAddress.parse("192.0.2.1"), 65004);
  }

  byte[] down() {
    return BmpMessages.peerDown(peer, asn);
  }

  byte[] announce(View view, String prefix) {
    return announce(view, Prefix.parse(prefix));
  }

  byte[] announce(View view, Prefix prefix) {
    return BmpMessages.announce(peer, asn, view, attributes(prefix.family()), prefix);
  }

  /** 203.0.113.0/24, asking for a check of 203.0.113.1. */
  byte[] flagged() {
    PathAttributes attributes =
        attributes(Family.IPV4)
            .withLargeCommunities(List.of(new LargeCommunity(-1, 0, 0xcb007101)));
    return BmpMessages.announce(peer, asn, View.PRE, attributes, Prefix.parse("203.0.113.0/24"));
  }

  byte[] withdraw(String prefix) {
    return BmpMessages.withdraw(peer, asn, View.PRE, Prefix.parse(prefix));
  }

  byte[] endOfRib() {
    return BmpMessages.endOfRib(peer, asn, View.PRE, Family.IPV4);
  }

  private PathAttributes attributes(Family family) {
    return PathAttributes.of(
        asn == 0 ? AsPath.EMPTY : AsPath.sequence(asn, 65005),
        family == Family.IPV4 ? peer.address() : IpAddress.parse("2001:db8:ffff::2"));
  }
}
