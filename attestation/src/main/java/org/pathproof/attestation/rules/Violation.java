package org.pathproof.attestation.rules;

import org.pathproof.model.AsPath;
import org.pathproof.model.Prefix;

/** An export of our own router that breaks a rule. */
public record Violation(Rule rule, Prefix prefix, AsPath path, String detail) {
  /** The rule that is broken. */
  public enum Rule {
    ANNOUNCEMENT,
    WITHDRAWAL
  }
}
