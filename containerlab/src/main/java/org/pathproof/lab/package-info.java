/**
 * Runs a containerlab topology without containers. Each node gets its own network, mount and PID
 * namespaces; no link or route leads out of the lab, and ending a node ends all that runs in it.
 */
@NullMarked
package org.pathproof.lab;

import org.jspecify.annotations.NullMarked;
