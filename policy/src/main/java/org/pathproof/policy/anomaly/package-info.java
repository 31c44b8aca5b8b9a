/** The checks that every route gets against general policy and the learned model. */
@NullMarked
package org.pathproof.policy.anomaly;

import org.jspecify.annotations.NullMarked;
