package org.pathproof.bmp;

import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.bgp.Open;
import org.pathproof.model.Family;
import org.pathproof.model.Peer;
import org.pathproof.model.View;

/** What a peer's OPENs have agreed on, gathered from all its Peer Ups. */
final class Negotiation {
  private final Set<Family> pathIdsIn = EnumSet.noneOf(Family.class);
  private final Set<Family> pathIdsOut = EnumSet.noneOf(Family.class);
  private boolean twoByteAs;
  private long localAs;

  /** Huawei sends one Peer Up for each family, so each changes only the families that it names. */
  void add(Peer peer, @Nullable Open sent, @Nullable Open received) {
    if (sent != null) {
      localAs = sent.asn();
    }
    if (sent == null || received == null) {
      return;
    }
    // A Loc-RIB's OPEN is made up, and only describes the encoding (RFC 9069, section 5.2).
    boolean locRib = peer.type() == Peer.Type.LOC_RIB;
    twoByteAs = !locRib && !(sent.fourByteAs() && received.fourByteAs());
    for (Family family : Family.values()) {
      boolean sends = sent.sendsPathIds().contains(family);
      boolean receives = sent.receivesPathIds().contains(family);
      if (sends || receives || sent.families().contains(family)) {
        boolean in = receives && received.sendsPathIds().contains(family);
        set(pathIdsIn, family, locRib ? sends || receives : in);
        set(pathIdsOut, family, sends && received.receivesPathIds().contains(family));
      }
    }
  }

  private static void set(Set<Family> families, Family family, boolean member) {
    if (member) {
      families.add(family);
    } else {
      families.remove(family);
    }
  }

  boolean pathIds(View view, Family family) {
    return (view == View.OUT_PRE || view == View.OUT_POST ? pathIdsOut : pathIdsIn)
        .contains(family);
  }

  boolean twoByteAs() {
    return twoByteAs;
  }

  long localAs(long fallback) {
    return localAs == 0 ? fallback : localAs;
  }
}
