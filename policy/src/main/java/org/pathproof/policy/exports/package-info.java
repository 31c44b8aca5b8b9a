/** Holds what the router exports against what it has received, for route attestation. */
@NullMarked
package org.pathproof.policy.exports;

import org.jspecify.annotations.NullMarked;
