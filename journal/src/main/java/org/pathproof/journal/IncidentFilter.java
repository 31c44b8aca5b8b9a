package org.pathproof.journal;

import org.jspecify.annotations.Nullable;
import org.pathproof.checks.alert.Grade;
import org.pathproof.model.Prefix;

/**
 * Which incidents to list. Null selects all.
 *
 * @param kind that of the incident, or of one of its alerts
 * @param prefix overlaps that of one of its alerts
 * @param since with {@code until}, a time during some of which it was open
 */
public record IncidentFilter(
    Scope scope,
    @Nullable String kind,
    Grade leastGrade,
    @Nullable Prefix prefix,
    @Nullable Long suspect,
    @Nullable String router,
    long since,
    long until) {

  /** {@code CURRENT} leaves out those that are both closed and acknowledged. */
  public enum Scope {
    OPEN,
    CURRENT,
    ALL
  }
}
