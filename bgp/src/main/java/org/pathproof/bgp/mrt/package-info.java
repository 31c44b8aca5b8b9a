/**
 * Reads route collectors' files: MRT (RFC 6396 and 8050) and the text of {@code bgpdump -m}. Only
 * IPv4 and IPv6 unicast routes are handed on.
 */
@NullMarked
package org.pathproof.bgp.mrt;

import org.jspecify.annotations.NullMarked;
