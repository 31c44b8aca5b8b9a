package org.pathproof.journal;

import org.pathproof.checks.alert.Alert;
import org.pathproof.config.RouterConfig;
import org.pathproof.policy.history.Snapshot;

/** Something that waits to be written. */
sealed interface Change {
  record Paths(RouterConfig router, Snapshot snapshot) implements Change {}

  record AlertChange(String router, Alert alert, long incident, long at, boolean raised)
      implements Change {}

  record IncidentChange(IncidentState state) implements Change {}

  record NoticeChange(Notice notice, boolean waiting) implements Change {}

  /** Changes were dropped during this time. */
  record Loss(long from, long until, String reason) implements Change {}

  record Unacknowledged(long incident) implements Change {}
}
