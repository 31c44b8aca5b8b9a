/**
 * The BGP wire format: OPEN and UPDATE messages, read in place from a byte array into plain values,
 * and written from them. Errors are classed as in RFC 7606. Families other than IPv4 and IPv6
 * unicast are skipped.
 */
@NullMarked
package org.pathproof.bgp;

import org.jspecify.annotations.NullMarked;
