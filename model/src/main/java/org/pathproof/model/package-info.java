/**
 * Immutable values that the other modules exchange: addresses, paths, route events, VRPs and probe
 * results. AS numbers are {@code long}s from 0 to 2^32-1.
 */
@NullMarked
package org.pathproof.model;

import org.jspecify.annotations.NullMarked;
