/**
 * The formats of RPKI objects. Decoding checks all that one file can show by itself; what needs the
 * issuer or a clock is left to the relying party.
 */
@NullMarked
package org.pathproof.rpki.object;

import org.jspecify.annotations.NullMarked;
