package org.pathproof.agent.runtime;

import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.policy.PolicySettings;
import org.pathproof.policy.anomaly.CheckSettings;
import org.pathproof.policy.steer.LatencySettings;
import org.pathproof.policy.steer.SteeringSettings;

/** Translates a router's configuration into the terms of its policy. */
final class PolicySetup {
  private PolicySetup() {}

  static PolicySettings of(Config agent, RouterConfig router, CheckSettings checks) {
    return new PolicySettings(
        router.asn(),
        switch (router.kind()) {
          case FRR -> PolicySettings.Software.FRR;
          case BIRD -> PolicySettings.Software.BIRD;
          case OTHER -> PolicySettings.Software.OTHER;
        },
        agent.policy().pending() == Config.OnPending.HOLD,
        router.refresh() != null,
        router.kind() == RouterConfig.Kind.FRR && agent.onlyFlaggedRoutesCanBeInvalid(),
        checks,
        agent.bmp().retain(),
        agent.bmp().resyncQuiet(),
        router.maxRoutes(),
        agent.policy().verdicts(),
        steering(agent.policy().latency(), router),
        agent.targets(),
        router.neighbors(),
        router.relays().stream()
            .collect(Collectors.toMap(RouterConfig.Relay::nextHop, RouterConfig.Relay::egress)));
  }

  private static @Nullable SteeringSettings steering(
      @Nullable LatencySettings latency, RouterConfig router) {
    if (!router.isSteered() && (router.kind() != RouterConfig.Kind.BIRD || latency == null)) {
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
