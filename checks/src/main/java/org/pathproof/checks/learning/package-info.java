/**
 * What has been learned of the Internet from one router's routes: links, sequences and owners.
 *
 * <p>Times here are seconds of watching, not of the wall clock, so nothing ages while the agent or
 * its router is away.
 */
@NullMarked
package org.pathproof.checks.learning;

import org.jspecify.annotations.NullMarked;
