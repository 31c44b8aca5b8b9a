/** Expresses verdicts as the RTR records that a stock router understands. */
@NullMarked
package org.pathproof.policy.feed;

import org.jspecify.annotations.NullMarked;
