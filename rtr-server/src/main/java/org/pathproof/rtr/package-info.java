/**
 * An RPKI-to-Router cache, versions 0 (RFC 6810) and 1 (RFC 8210). Each router has its own cache,
 * whose state and connections live on one event loop. Changes are published in an order that never
 * makes a good route invalid on the way.
 */
@NullMarked
package org.pathproof.rtr;

import org.jspecify.annotations.NullMarked;
