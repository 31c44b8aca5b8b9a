/**
 * Carries attestations between agents, over TLS. Each connection has a thread: there are only as
 * many as there are neighbours, and each spends its time on signatures.
 */
@NullMarked
package org.pathproof.attestation.net;

import org.jspecify.annotations.NullMarked;
