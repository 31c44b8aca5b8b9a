/**
 * The Linux sockets that neither the JDK nor Netty offers: rtnetlink, ICMP and abstract names. The
 * constants and layouts are those of x86-64 and AArch64. Nothing here is thread-safe.
 */
@NullMarked
package org.pathproof.prober.linux;

import org.jspecify.annotations.NullMarked;
