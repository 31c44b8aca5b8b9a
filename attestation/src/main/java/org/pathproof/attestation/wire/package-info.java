/**
 * The messages between two agents, and their signatures. docs/reference/attestation.md specifies
 * them.
 */
@NullMarked
package org.pathproof.attestation.wire;

import org.jspecify.annotations.NullMarked;
