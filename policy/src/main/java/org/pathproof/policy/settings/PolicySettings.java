package org.pathproof.policy.settings;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.CheckSettings;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.Trait;

/**
 * The settings of one router's policy.
 *
 * @param targets the operator's address to probe, for each prefix
 * @param steering null if the agent never chooses among paths
 */
public record PolicySettings(
    RouterSettings router,
    TableSettings table,
    CheckSettings checks,
    Map<Prefix, IpAddress> targets,
    VerdictSettings verdicts,
    @Nullable SteeringSettings steering,
    FeedSettings feed) {
  public long localAs() {
    return router.asn();
  }

  public boolean has(Trait trait) {
    return router.traits().contains(trait);
  }
}
