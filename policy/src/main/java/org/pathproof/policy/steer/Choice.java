package org.pathproof.policy.steer;

import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.table.Route;

/**
 * The outcome for a prefix that has a cause to be steered.
 *
 * @param move null if it is declined
 * @param reason why it is moved, or why it is not
 * @param leaves the bad path that the traffic is to leave; null if the cause is latency
 * @param despiteRank the router was seen to use that path, though another seems to rank higher
 * @param lacksPostPolicy a valid path was passed over because it is not known to be accepted
 */
public record Choice(
    @Nullable Move move,
    String reason,
    @Nullable Route leaves,
    boolean despiteRank,
    boolean lacksPostPolicy) {
  /** {@code copy} is what is announced, if that is the way. */
  public record Move(Route path, SteeringSettings.Way way, @Nullable PathAttributes copy) {}

  Choice declined(String why) {
    return new Choice(null, why, leaves, despiteRank, lacksPostPolicy);
  }

  public boolean forLatency() {
    return leaves == null;
  }

  public boolean isFor(Route route) {
    return move != null && move.path.isSamePath(route);
  }

  boolean isBy(SteeringSettings.Way way) {
    return move != null && move.way == way;
  }

  /** Whether it counts toward the limit. What a feed's verdicts move does not. */
  boolean takesAPlace() {
    return move != null && (forLatency() || move.way != SteeringSettings.Way.FEED);
  }
}
