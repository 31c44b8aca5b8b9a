/** Keeps one current view of the RPKI, from sources that fail, lag and expire. */
@NullMarked
package org.pathproof.agent.rpki;

import org.jspecify.annotations.NullMarked;
