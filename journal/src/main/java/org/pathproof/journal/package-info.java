/**
 * The forensic record, in SQLite. Callers only add to a bounded backlog; one thread writes it in
 * batches and prunes. Each read has a read-only connection of its own.
 */
@NullMarked
package org.pathproof.journal;

import org.jspecify.annotations.NullMarked;
