package org.pathproof.policy.alert;

import java.util.Locale;

/** The checks. Each one's label is its setting, and the {@code kind} of its alerts. */
public enum AlertKind {
  ORIGIN(IncidentKind.HIJACK, true),
  MORE_SPECIFIC(IncidentKind.HIJACK, true),
  LEAK(IncidentKind.LEAK, true),
  DISTANCE(IncidentKind.FALSE_PATH, true),
  ASPA(IncidentKind.LEAK, false),
  BOGON_PREFIX(IncidentKind.BOGON, false),
  BOGON_AS(IncidentKind.BOGON, false),
  LOOP(IncidentKind.FALSE_PATH, false),
  FIRST_AS(IncidentKind.FALSE_PATH, false);

  private final IncidentKind incident;
  private final boolean learned;

  AlertKind(IncidentKind incident, boolean learned) {
    this.incident = incident;
    this.learned = learned;
  }

  public IncidentKind incident() {
    return incident;
  }

  /** Whether it rests on what is usual rather than on a rule, and so can be wrong. */
  public boolean isLearned() {
    return learned;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
