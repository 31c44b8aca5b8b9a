package org.pathproof.attestation.rules;

import java.util.List;
import org.pathproof.model.AsPath;
import org.pathproof.model.Attestation;
import org.pathproof.model.Prefix;

/** What the router has received, as the rules need it. */
public interface Imports {
  /** One received path. */
  record Path(AsPath asPath, Attestation.Status status) {}

  List<Path> at(Prefix prefix);

  /** The paths of its more-specifics. */
  List<Path> within(Prefix prefix);

  /** Changes whenever anything does that could change the router's choice for the prefix. */
  int digest(Prefix prefix);

  /** Whether the RPKI lets our own AS originate it. */
  boolean hasRoa(Prefix prefix);

  /**
   * False while routes or the RPKI are missing or pouring in, so that no absence means anything.
   */
  boolean isSettled();
}
