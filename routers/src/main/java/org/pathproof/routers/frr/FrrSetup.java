package org.pathproof.routers.frr;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.Family;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.steer.CopyCheck;
import org.pathproof.routers.driver.Findings;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;

/**
 * FRR's own part of a set-up.
 *
 * @param modules those that bgpd has loaded, such as {@code rpki}; null if unknown
 * @param bmpStations where it sends BMP, as {@code HOST:PORT}
 * @param prePolicy the families of which BMP gets the pre-policy view
 * @param withoutLargeCommunities the sessions with {@code send-community large} off
 * @param lines the whole configuration
 */
record FrrSetup(
    @Nullable Set<String> modules,
    List<String> bmpStations,
    Set<Family> prePolicy,
    Map<String, RouteMap> routeMaps,
    Set<IpAddress> agentSessions,
    List<String> withoutLargeCommunities,
    FrrLines lines)
    implements RouterSetup.Dialect {
  @Override
  public RouterDriver driver() {
    return Frr.DRIVER;
  }

  @Override
  public CopyCheck checkCopies(RouterConfig router) {
    return new FrrCopies(lines, router).check();
  }

  @Override
  public void check(
      Config config, RouterConfig router, RouterSetup setup, String apply, Findings found) {
    String wanted = driver().configuration(config, router, null);
    new FrrChecks(router, setup, this, found)
        .run(FrrReader.read("router-config", wanted, null, null, List.of()), apply);
  }
}
