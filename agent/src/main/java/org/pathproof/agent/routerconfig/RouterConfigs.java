package org.pathproof.agent.routerconfig;

import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.ConfigException;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.Values;
import org.pathproof.model.IpAddress;

/** Chooses the configuration language for a router. */
public final class RouterConfigs {
  private RouterConfigs() {}

  public static String generate(Config config, RouterConfig router) {
    return switch (router.kind()) {
      case FRR -> new FrrConfig(config, router).text();
      case BIRD -> new BirdConfig(config, router).text();
      case OTHER ->
          throw new ConfigException(
              "router '"
                  + router.name()
                  + "' is of kind 'other', whose language is unknown; have it send pre-policy BMP"
                  + " to "
                  + Values.format(config.bmp().listen())
                  + (router.rtr() == null
                      ? ""
                      : ", and use "
                          + Values.format(router.rtr().listen())
                          + " as its RPKI cache"));
    };
  }

  /** The routers whose lines differ from one configuration to the next. */
  public static List<String> outdated(Config before, Config after) {
    Map<String, String> old = new HashMap<>();
    before.routers().forEach(router -> old.put(router.name(), linesOrReason(before, router)));
    return after.routers().stream()
        .filter(
            router ->
                router.kind() != RouterConfig.Kind.OTHER
                    && !linesOrReason(after, router).equals(old.get(router.name())))
        .map(RouterConfig::name)
        .toList();
  }

  private static String linesOrReason(Config config, RouterConfig router) {
    try {
      return generate(config, router);
    } catch (ConfigException e) {
      return String.valueOf(e.getMessage());
    }
  }

  public static String exportSessions(Config config, RouterConfig router) {
    if (router.kind() != RouterConfig.Kind.BIRD) {
      throw new ConfigException(
          "--exports is for BIRD; FRR's export sessions are in the usual output");
    }
    return new BirdConfig(config, router).exportSessions();
  }

  /** What the configuration leaves out that the operator probably wants. */
  public static List<String> hints(Config config, RouterConfig router) {
    List<String> hints = new ArrayList<>();
    if (router.neighbors().isEmpty()) {
      hints.add(
          "no neighbors are listed, so this prepares none; verdicts act only on the routes of those"
              + " that you list");
    }
    if (router.version() == null) {
      hints.add(
          router.kind() == RouterConfig.Kind.BIRD
              ? "no version is set, so BIRD's settle times stay as they are, and verdicts act"
                  + " seconds later"
              : "no version is set, so this is for FRR 8; newer ones need other lines");
    }
    if (router.kind() == RouterConfig.Kind.FRR
        && !router.isSteered()
        && !config.targets().isEmpty()) {
      hints.add(
          "a target's paths mostly share one origin, and then only steering can act on them; set"
              + " bgp.steer");
    }
    if (router.kind() == RouterConfig.Kind.FRR
        && config.rpki().hasInputs()
        && config.policy().invalid() == Config.OnInvalid.DEMOTE) {
      hints.add(
          "FRR cannot tell an RPKI-invalid route from one that fails its probe, so both are only"
              + " demoted; to drop them, set policy.invalid to reject");
    }
    if (router.kind() == RouterConfig.Kind.BIRD && !router.attestation().sessions().isEmpty()) {
      hints.add("attestation also needs the output of '--exports', included after your filters");
    }
    if (!router.relays().isEmpty()) {
      hints.add("the probes also need the output of '--egress router' and '--egress agent'");
    }
    return hints;
  }

  /** The address at which the router reaches one of the agent's listeners. */
  static IpAddress agentAddress(InetSocketAddress listen, RouterConfig router) {
    IpAddress address = IpAddress.of(listen.getAddress());
    if (!address.isUnspecified()) {
      return address;
    }
    if (router.address().isLoopback()) {
      return router.address();
    }
    throw new ConfigException(
        "the agent listens on "
            + Values.format(listen)
            + ", which does not say where router '"
            + router.name()
            + "' should connect; listen on one address");
  }
}
