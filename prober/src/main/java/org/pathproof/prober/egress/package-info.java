/**
 * Makes a probe leave through its own next hop. Each egress in use gets a packet mark, a rule and a
 * routing table; the kernel is asked before each attempt where the packet would really go. One
 * thread owns all of it. An {@code IOException} from here is a local fault, worded for the
 * operator.
 */
@NullMarked
package org.pathproof.prober.egress;

import org.jspecify.annotations.NullMarked;
