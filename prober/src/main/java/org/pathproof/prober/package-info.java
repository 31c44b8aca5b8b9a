/**
 * Probes a validation server through a chosen egress, and is that server.
 *
 * <p>{@code Prober} queues probes for one event loop. There {@code Scheduler} paces and times the
 * attempts, a {@code Transport} for each method makes them, and {@code Probe} makes sure that a
 * fault of this host is never reported as a fault of the path.
 */
@NullMarked
package org.pathproof.prober;

import org.jspecify.annotations.NullMarked;
