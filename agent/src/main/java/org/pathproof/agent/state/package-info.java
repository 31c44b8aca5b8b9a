/**
 * What is kept in the state folder so that a restart changes no route: verdicts, RTR sessions and
 * overrides.
 */
@NullMarked
package org.pathproof.agent.state;

import org.jspecify.annotations.NullMarked;
