/**
 * Nothing is done until it was seen: compares what is wanted of a router with what it has, and
 * tries again.
 */
@NullMarked
package org.pathproof.policy.readback;

import org.jspecify.annotations.NullMarked;
