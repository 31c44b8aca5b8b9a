/**
 * The traceback message and the IP packet around it, to and from bytes. See
 * docs/reference/traceback.md.
 */
@NullMarked
package org.pathproof.traceback.wire;

import org.jspecify.annotations.NullMarked;
