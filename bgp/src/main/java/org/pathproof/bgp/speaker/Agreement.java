package org.pathproof.bgp.speaker;

import java.time.Duration;
import java.util.Set;
import org.pathproof.bgp.BgpError;
import org.pathproof.bgp.BgpException;
import org.pathproof.bgp.Open;
import org.pathproof.bgp.OpenEncoder;
import org.pathproof.model.Family;

/**
 * What our OPEN and the peer's settle between them.
 *
 * @param withPathIds the families in which the peer sends path ids
 * @param oursWins whether the connection that we dialled survives a collision
 */
record Agreement(
    Duration holdTime,
    boolean fourByteAs,
    Set<Family> families,
    Set<Family> withPathIds,
    boolean oursWins) {
  private static final Set<Family> FAMILIES = Set.of(Family.IPV4, Family.IPV6);

  static Open offer(SessionSettings settings) {
    return new Open(
        settings.localAs(),
        (int) settings.holdTime().toSeconds(),
        settings.routerId(),
        true,
        FAMILIES,
        Set.of(),
        FAMILIES);
  }

  /** RFC 4271, section 6.2, with the identifiers of RFC 6286. */
  static Agreement of(SessionSettings settings, Open peer) throws BgpException {
    if (peer.asn() != settings.peerAs()) {
      throw new BgpException(
          BgpError.BAD_PEER_AS,
          "the peer is in AS" + peer.asn() + ", but is configured as AS" + settings.peerAs());
    }
    if (peer.holdSeconds() == 1 || peer.holdSeconds() == 2) {
      throw new BgpException(
          BgpError.UNACCEPTABLE_HOLD_TIME,
          "the peer's hold time is " + peer.holdSeconds() + " s, but must be 0 or at least 3 s");
    }
    int order = settings.routerId().compareTo(peer.identifier());
    if (peer.identifier().isUnspecified() || (order == 0 && settings.internal())) {
      throw new BgpException(
          BgpError.BAD_BGP_IDENTIFIER,
          "the peer's router id is "
              + peer.identifier()
              + ", but must be neither 0.0.0.0 nor ours");
    }
    if (peer.families().isEmpty()) {
      throw new BgpException(
          BgpError.UNSUPPORTED_CAPABILITY,
          "the peer offers neither IPv4 nor IPv6 unicast; activate one of them",
          OpenEncoder.multiprotocol(FAMILIES));
    }
    return new Agreement(
        Duration.ofSeconds(Math.min(peer.holdSeconds(), settings.holdTime().toSeconds())),
        peer.fourByteAs(),
        peer.families(),
        peer.sendsPathIds(),
        order == 0 ? settings.localAs() > settings.peerAs() : order > 0);
  }

  boolean addPath() {
    return withPathIds.containsAll(families);
  }

  /** Twice the hold time, as on FRR and BIRD. */
  Duration sendHoldTime() {
    return holdTime.isZero() ? Limits.DEFAULT_SEND_HOLD : holdTime.multipliedBy(2);
  }
}
