package org.pathproof.policy;

import org.pathproof.model.VrpDelta;
import org.pathproof.policy.verdict.VerdictListener;

/** Where a {@link RouterPolicy} sends its decisions. No method may call back into the policy. */
public interface PolicyOutput extends VerdictListener {
  /** A change to the router's RTR feed. */
  void publish(VrpDelta delta);
}
