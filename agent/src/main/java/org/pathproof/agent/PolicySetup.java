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
                .collect(Collectors.toMap(RouterConfig.Relay::nextHop, RouterConfig.Relay::egress)),
            router.bgp() == null ? null : router.bgp().local(),
            router.agentAddresses(),
            router.pair() != null),
        new TableSettings(agent.bmp().retain(), agent.bmp().resyncQuiet(), router.maxRoutes()),
        checks,
        agent.targets(),
        agent.policy().verdicts(),
        steering(agent.policy().latency(), router),
        new FeedSettings(
            router.rtr() != null,
            agent.policy().pending() == Config.OnPending.HOLD,
            agent.policy().invalid() == Config.OnInvalid.REJECT,
            router.has(Trait.CAN_SPARE_UNFLAGGED_ROUTES) && agent.onlyFlaggedRoutesCanBeInvalid(),
            refresh(router.refresh())));
  }

  private static FeedSettings.Refresh refresh(RouterConfig.@Nullable Refresh command) {
    if (command == null) {
      return FeedSettings.Refresh.NONE;
    }
    return command.namesNeighbor()
        ? FeedSettings.Refresh.EACH_NEIGHBOR
        : FeedSettings.Refresh.ALL_AT_ONCE;
  }

  private static @Nullable SteeringSettings steering(
      @Nullable LatencySettings latency, RouterConfig router) {
    if (router.steer() == RouterConfig.Steer.OFF && !router.isSteeredByFeed()) {
      return null;
    }
    SteeringSettings.Way way =
        router.steer() == RouterConfig.Steer.KERNEL
            ? SteeringSettings.Way.KERNEL
            : router.takesCopies() ? SteeringSettings.Way.BGP : SteeringSettings.Way.FEED;
    RouterConfig.Bgp bgp = router.bgp();
    return new SteeringSettings(
        way,
        router.isSteeredByFeed(),
        latency,
        router.steeredLocalPref(),
        bgp == null ? RouterConfig.Bgp.DEFAULT_MAX_STEERED : bgp.maxSteered());
  }
}
