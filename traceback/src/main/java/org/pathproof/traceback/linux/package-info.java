/**
 * The kernel's side: nftables rules that copy packets to NFLOG, route look-ups, and raw sockets.
 */
@NullMarked
package org.pathproof.traceback.linux;

import org.jspecify.annotations.NullMarked;
