/**
 * The relying party: fetches repositories by RRDP or rsync, keeps them in a cache, and validates
 * them from the trust anchors down. All that a repository sends is untrusted.
 */
@NullMarked
package org.pathproof.rpki.rp;

import org.jspecify.annotations.NullMarked;
