package org.pathproof.policy;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.verdict.VerdictListener;

/** Where a {@link RouterPolicy} sends its decisions. No method may call back into the policy. */
public interface PolicyOutput extends VerdictListener {
  void publish(FeedUpdate update);

  /** Announce this route to the router, or (with null) withdraw it. */
  void steer(Prefix prefix, @Nullable PathAttributes route, String reason);
}
