package org.pathproof.attestation.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import org.pathproof.attestation.Entry;

/**
 * Attestations under one signature.
 *
 * @param caughtUp the signer had nothing more to send
 * @param complete it knows and has judged all its router's exports
 * @param expiresAt in milliseconds since 1970
 */
public record Batch(List<Entry> entries, boolean caughtUp, boolean complete, long expiresAt) {
  static final int CAUGHT_UP = 1;
  static final int COMPLETE = 2;
  static final int SIGNATURE_BYTES = 64;
  static final String ALGORITHM = "SHA256withECDSAinP1363Format";

  /** Signed ahead of the message, so that the signature is good for no other protocol. */
  static final byte[] CONTEXT = "pathproof attestation\0".getBytes(UTF_8);
}
