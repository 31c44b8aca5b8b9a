/**
 * An RPKI-to-Router cache, and a client for an upstream one, in versions 0 (RFC 6810), 1 (RFC 8210)
 * and 2 (draft-ietf-sidrops-8210bis). Each router has its own cache, whose state and connections
 * live on one event loop. Changes are published in an order that never makes a good route invalid
 * on the way.
 */
@NullMarked
package org.pathproof.rtr;

import org.jspecify.annotations.NullMarked;
