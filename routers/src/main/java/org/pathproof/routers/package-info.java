/**
 * Works with any kind of router, through its driver: reads its set-up, writes the configuration for
 * it and for the agent, and names its problems.
 */
@NullMarked
package org.pathproof.routers;

import org.jspecify.annotations.NullMarked;
