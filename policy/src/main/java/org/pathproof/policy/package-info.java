/**
 * One router's routes and verdicts, and what to tell that router. There are no sockets, threads or
 * wall clock here: one thread drives a {@link org.pathproof.policy.RouterPolicy}, and hands it the
 * time in milliseconds.
 */
@NullMarked
package org.pathproof.policy;

import org.jspecify.annotations.NullMarked;
