/** Prints the configuration that a stock router needs in order to work with the agent. */
@NullMarked
package org.pathproof.agent.routerconfig;

import org.jspecify.annotations.NullMarked;
