/**
 * Checks of the host, the router and the agent for what usually goes wrong. They change nothing.
 */
@NullMarked
package org.pathproof.routers.doctor;

import org.jspecify.annotations.NullMarked;
