/**
 * What neither the JDK nor Netty offers of Linux: its routes, rules, links and neighbours,
 * nftables, ICMP sockets and abstract names. The constants and layouts are those of x86-64 and
 * AArch64. Nothing here is thread-safe.
 */
@NullMarked
package org.pathproof.linux;

import org.jspecify.annotations.NullMarked;
