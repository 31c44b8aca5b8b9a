/**
 * The collector's rules: Algorithm 1 of the paper, over bounded state. No sockets, threads or
 * clock.
 *
 * <p>Authenticated and unauthenticated messages have separate quotas throughout, so that spoofed
 * ones cannot crowd out the others.
 */
@NullMarked
package org.pathproof.traceback.collect;

import org.jspecify.annotations.NullMarked;
