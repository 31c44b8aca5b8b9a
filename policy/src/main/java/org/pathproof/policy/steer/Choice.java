package org.pathproof.policy.steer;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.policy.table.Route;

/**
 * The outcome for a prefix that has a cause to be steered.
 *
 * @param path null if it is not steered after all
 * @param reason why it is, or why it is not
 * @param lacksPostPolicy a valid path was passed over because it is not known to be accepted
 */
public record Choice(
    @Nullable Route path,
    @Nullable PathAttributes announced,
    String reason,
    boolean forLatency,
    boolean lacksPostPolicy) {
  static Choice refused(String reason) {
    return new Choice(null, null, reason, false, false);
  }

  public boolean isFor(Route route) {
    return path != null && path.isSamePath(route);
  }
}
