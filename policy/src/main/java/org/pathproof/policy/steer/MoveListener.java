package org.pathproof.policy.steer;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.Prefix;
import org.pathproof.policy.table.Route;

/** Hears of moves as they are seen. */
public interface MoveListener {
  /** The traffic of a prefix is seen to take this path, or (with null) no longer is steered. */
  void moved(Prefix prefix, @Nullable Route path, String reason);
}
