/**
 * Route attestation, after "Enhancing the trust of Internet routing with lightweight route
 * attestation". An agent holds its own router's exports to the rules, and signs those that pass.
 * The next agent checks that one signature, and so trusts the whole chain before it.
 */
@NullMarked
package org.pathproof.attestation;

import org.jspecify.annotations.NullMarked;
