/** Joins route attestation to a router's table, sessions and alerts. */
@NullMarked
package org.pathproof.agent.attestation;

import org.jspecify.annotations.NullMarked;
