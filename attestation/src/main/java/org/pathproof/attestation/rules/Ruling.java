package org.pathproof.attestation.rules;

/** What the announcement rule makes of one export. */
sealed interface Ruling {
  /** {@code aggregate}: it rests on more-specifics. */
  record Sign(boolean partial, boolean aggregate) implements Ruling {}

  /** Our router did no wrong, but a signature would pass a forgery off as good. */
  record Withhold() implements Ruling {}

  record Refuse(String reason) implements Ruling {}
}
