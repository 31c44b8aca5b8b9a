/**
 * Reads the operator's files into checked, immutable settings. Every complaint names the file, line
 * and key, and says what to write instead.
 */
@NullMarked
package org.pathproof.config;

import org.jspecify.annotations.NullMarked;
