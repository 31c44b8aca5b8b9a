/** Reads and steers the forwarding of a router that is this host's Linux kernel. */
@NullMarked
package org.pathproof.routers.kernel;

import org.jspecify.annotations.NullMarked;
