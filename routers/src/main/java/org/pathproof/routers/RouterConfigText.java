package org.pathproof.routers;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.Values;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;

/** The configuration that a router needs in order to work with the agent. */
public final class RouterConfigText {
  private RouterConfigText() {}

  public static String generate(Config config, RouterConfig router) {
    return driver(config, router).configuration(config, router, null);
  }

  /** The same, with what the running router needs besides if it can be asked. */
  public static String generateForRunning(Config config, RouterConfig router) {
    RouterDriver driver = driver(config, router);
    try {
      RouterSetup setup =
          router.takesCopies() && router.isLocal() ? driver.readRunning(List.of()) : null;
      return driver.configuration(
          config, router, setup != null && setup.asn() == router.asn() ? setup : null);
    } catch (IOException | ConfigException e) {
      return generate(config, router);
    }
  }

  public static String exportSessions(Config config, RouterConfig router) {
    return driver(config, router).exportSessions(config, router);
  }

  /** What the configuration leaves out that the operator probably wants. */
  public static List<String> hints(Config config, RouterConfig router) {
    List<String> hints = new ArrayList<>();
    if (router.neighbors().isEmpty()) {
      hints.add(
          "no neighbors are listed, so this prepares none; verdicts act only on the routes of those"
              + " that you list");
    }
    hints.addAll(driver(config, router).hints(config, router));
    if (!router.relays().isEmpty()) {
      hints.add("the probes also need the output of '--egress router' and '--egress agent'");
    }
    return hints;
  }

  private static RouterDriver driver(Config config, RouterConfig router) {
    if (router.kind() instanceof RouterDriver driver) {
      return driver;
    }
    throw new ConfigException(
        "router '"
            + router.name()
            + "' is of kind 'other', whose language is unknown; have it send pre-policy BMP"
            + " to "
            + Values.format(config.bmp().listen())
            + (router.rtr() == null
                ? ""
                : ", and use " + Values.format(router.rtr().listen()) + " as its RPKI cache"));
  }

  /** The routers whose lines differ from one configuration to the next. */
  public static List<String> outdated(Config before, Config after) {
    Map<String, String> old = new HashMap<>();
    before.routers().forEach(router -> old.put(router.name(), linesOrReason(before, router)));
    return after.routers().stream()
        .filter(
            router ->
                router.kind() instanceof RouterDriver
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
}
