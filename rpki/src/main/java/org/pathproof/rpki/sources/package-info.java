/** Keeps one current view of the RPKI, from sources that fail, lag and expire. */
@NullMarked
package org.pathproof.rpki.sources;

import org.jspecify.annotations.NullMarked;
