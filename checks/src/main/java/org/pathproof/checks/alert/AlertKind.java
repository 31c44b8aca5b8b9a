package org.pathproof.checks.alert;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;

/** What an alert is about. The label is its {@code kind}, and a check's setting. */
public enum AlertKind {
  ORIGIN(IncidentKind.HIJACK, true),
  MORE_SPECIFIC(IncidentKind.HIJACK, true),
  LEAK(IncidentKind.LEAK, true),
  DISTANCE(IncidentKind.FALSE_PATH, true),
  ASPA(IncidentKind.LEAK, false),
  BOGON_PREFIX(IncidentKind.BOGON, false),
  BOGON_AS(IncidentKind.BOGON, false),
  LOOP(IncidentKind.FALSE_PATH, false),
  FIRST_AS(IncidentKind.FALSE_PATH, false),
  FORGED(IncidentKind.FALSE_PATH, false),
  EXPORT(IncidentKind.EXPORT, false),
  WITHDRAWAL(IncidentKind.EXPORT, false),
  TRACEBACK_ORIGIN(IncidentKind.TRACEBACK, false),
  TRACEBACK_LAST_HOP(IncidentKind.TRACEBACK, false),
  TRACEBACK_INCONSISTENT(IncidentKind.TRACEBACK, false),
  TRACEBACK_SILENT(IncidentKind.TRACEBACK, false);

  /** Those about a received route. Each can be off, alert or be enforced. */
  public static final List<AlertKind> CHECKS = List.copyOf(EnumSet.range(ORIGIN, FORGED));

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
