/** What is kept of a router's state, so that a restart of the agent changes no settled route. */
@NullMarked
package org.pathproof.policy.restart;

import org.jspecify.annotations.NullMarked;
