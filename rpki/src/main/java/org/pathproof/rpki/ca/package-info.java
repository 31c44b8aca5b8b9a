/**
 * A small CA for the holder of a prefix. It is its own trust anchor, keeps its state in one folder,
 * and writes a repository as plain files.
 */
@NullMarked
package org.pathproof.rpki.ca;

import org.jspecify.annotations.NullMarked;
