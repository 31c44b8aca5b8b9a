/** Runs the control-plane checks on recorded routes. */
@NullMarked
package org.pathproof.agent.analysis;

import org.jspecify.annotations.NullMarked;
