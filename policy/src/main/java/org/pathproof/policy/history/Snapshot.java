package org.pathproof.policy.history;

import java.util.List;
import org.pathproof.model.Prefix;
import org.pathproof.policy.report.Reports;

/** The paths of one prefix, from a moment on. No paths means that the router had none. */
public record Snapshot(long at, Prefix prefix, Occasion occasion, List<Reports.Explanation> paths) {
  /** Why it was taken. */
  public enum Occasion {
    /**
     * The prefix was not being followed. This is how it stood until an alert came at that moment.
     */
    BEFORE,
    CHANGE,
    /** The prefix is not followed after this. */
    LAST
  }
}
