package org.pathproof.agent;

import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.CheckSettings;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.Trait;
import org.pathproof.policy.settings.FeedSettings;
import org.pathproof.policy.settings.LatencySettings;
import org.pathproof.policy.settings.PolicySettings;
import org.pathproof.policy.settings.RouterSettings;
import org.pathproof.policy.settings.SteeringSettings;
import org.pathproof.policy.settings.TableSettings;

/** Translates a router's configuration into the terms of its policy. */
final class PolicySetup {
  private PolicySetup() {}

  static PolicySettings of(Config agent, RouterConfig router, CheckSettings checks) {
    return new PolicySettings(
        new RouterSettings(
            router.asn(),
            router.traits(),
            router.neighbors(),
            router.relays().stream()
                .collect(
                    Collectors.toMap(RouterConfig.Relay::nextHop, RouterConfig.Relay::egress))),
        new TableSettings(agent.bmp().retain(), agent.bmp().resyncQuiet(), router.maxRoutes()),
        checks,
        agent.targets(),
        agent.policy().verdicts(),
        steering(agent.policy().latency(), router),
        new FeedSettings(
            agent.policy().pending() == Config.OnPending.HOLD,
            router.refresh() != null,
            router.has(Trait.CAN_SPARE_UNFLAGGED_ROUTES) && agent.onlyFlaggedRoutesCanBeInvalid()));
  }

  private static @Nullable SteeringSettings steering(
      @Nullable LatencySettings latency, RouterConfig router) {
    if (!router.isSteered() && (!router.has(Trait.READS_PATH_FEED) || latency == null)) {
      return null;
    }
    RouterConfig.Bgp bgp = router.bgp();
    return new SteeringSettings(
        router.isSteered(),
        latency,
        router.steeredLocalPref(),
        bgp == null ? RouterConfig.Bgp.DEFAULT_MAX_STEERED : bgp.maxSteered());
  }
}
