/**
 * Decides which paths are probed, when, and what the results mean. {@link
 * org.pathproof.policy.verdict.VerdictMachine} holds the rules of a verdict.
 */
@NullMarked
package org.pathproof.policy.verdict;

import org.jspecify.annotations.NullMarked;
