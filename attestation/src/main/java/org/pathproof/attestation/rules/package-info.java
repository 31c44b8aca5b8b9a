/** The paper's announcement and withdrawal rules, without sockets, threads or a clock. */
@NullMarked
package org.pathproof.attestation.rules;

import org.jspecify.annotations.NullMarked;
