package org.pathproof.policy;

import org.pathproof.policy.alerts.AlertChange;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.history.Snapshot;
import org.pathproof.policy.readback.Means;
import org.pathproof.policy.steer.MoveListener;
import org.pathproof.policy.verdict.VerdictListener;

/** Where a {@link RouterPolicy} sends its decisions. No method may call back into the policy. */
public interface PolicyOutput extends VerdictListener, MoveListener, Means {
  void publish(FeedUpdate update);

  /** An alert about a received route. Each that was raised clears once, with an equal value. */
  void alertChanged(AlertChange change);

  /** An alert about an export. One that was never raised may clear. */
  void exportAlertChanged(AlertChange change);

  /** Offers a snapshot to the journal. Returns false if that has no room now. */
  boolean record(Snapshot snapshot);

  /** Now is a good time to store the {@link RouterPolicy#learned}. */
  void modelChanged();
}
