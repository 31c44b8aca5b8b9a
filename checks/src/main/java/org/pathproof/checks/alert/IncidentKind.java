package org.pathproof.checks.alert;

import java.util.Locale;

/** What the suspect of an incident seems to be doing. */
public enum IncidentKind {
  HIJACK,
  LEAK,
  FALSE_PATH,
  BOGON,
  /** Our own router breaks the export rules. */
  EXPORT,
  /** Kept apart, since anyone can send such evidence. */
  TRACEBACK;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
