/** The checks that every route gets against general policy and the learned model. */
@NullMarked
package org.pathproof.checks;

import org.jspecify.annotations.NullMarked;
