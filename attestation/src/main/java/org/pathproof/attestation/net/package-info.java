/**
 * Carries attestations between agents, over TLS. The signer serves all its receivers on Netty. A
 * receiver has a thread for each signer: there are only as many as there are neighbours.
 */
@NullMarked
package org.pathproof.attestation.net;

import org.jspecify.annotations.NullMarked;
