package org.pathproof.linux;

import org.pathproof.model.IpAddress;

/**
 * An address of this host.
 *
 * @param peer an address in the connected subnet: the far end on a point-to-point link
 * @param usable false until duplicate address detection has passed
 */
public record OwnAddress(Link link, IpAddress address, IpAddress peer, int length, boolean usable) {
  public boolean connects(IpAddress other) {
    long high = peer.high() ^ other.high();
    int commonBits =
        high != 0
            ? Long.numberOfLeadingZeros(high)
            : Long.SIZE + Long.numberOfLeadingZeros(peer.low() ^ other.low());
    return peer.family() == other.family() && commonBits >= length;
  }
}
