/** Chooses among the paths of a prefix, where telling the router each verdict is not enough. */
@NullMarked
package org.pathproof.policy.steer;

import org.jspecify.annotations.NullMarked;
