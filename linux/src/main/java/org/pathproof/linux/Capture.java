package org.pathproof.linux;

import org.pathproof.model.Bytes;

/**
 * The start of a packet, and its way through this host.
 *
 * @param in the index of the interface that it came by; likewise {@code out}
 * @param sender the hardware address that it came from; empty on a link that has none
 */
public record Capture(Bytes packet, int in, int out, int mark, Bytes sender) {}
