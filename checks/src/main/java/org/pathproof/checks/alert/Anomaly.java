package org.pathproof.checks.alert;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;

/**
 * What one check has against a route.
 *
 * @param suspect the AS that seems to be the cause
 * @param covering the owner's prefix, where the route is a more-specific of it
 */
public record Anomaly(
    AlertKind kind, Grade grade, long suspect, String detail, @Nullable Prefix covering) {
  public Anomaly(AlertKind kind, Grade grade, long suspect, String detail) {
    this(kind, grade, suspect, detail, null);
  }
}
