/**
 * ICMP traceback. The generator reports on a few of the packets that this host forwards, the relay
 * passes on its peers' reports by another way, and the collector judges those about our prefixes.
 * Each has one thread and one nftables table of its own.
 */
@NullMarked
package org.pathproof.traceback;

import org.jspecify.annotations.NullMarked;
