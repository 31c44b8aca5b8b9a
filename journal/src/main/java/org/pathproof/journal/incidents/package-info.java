/**
 * Groups the alerts of all routers into incidents, and tells the log, webhooks and syslog of them.
 * Each sink has its own backlog and thread, so that a dead one delays no other.
 */
@NullMarked
package org.pathproof.journal.incidents;

import org.jspecify.annotations.NullMarked;
