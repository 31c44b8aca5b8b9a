/** Joins traceback to a router's table, its alerts and the API. It has no access to verdicts. */
@NullMarked
package org.pathproof.agent.traceback;

import org.jspecify.annotations.NullMarked;
