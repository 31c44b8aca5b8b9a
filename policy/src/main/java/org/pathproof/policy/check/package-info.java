/** Checks of a route against what is known of the control plane. None of them sends anything. */
@NullMarked
package org.pathproof.policy.check;

import org.jspecify.annotations.NullMarked;
