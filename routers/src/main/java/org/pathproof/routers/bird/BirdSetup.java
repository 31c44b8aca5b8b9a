package org.pathproof.routers.bird;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.policy.steer.CopyCheck;
import org.pathproof.routers.driver.Findings;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;

/**
 * BIRD's own part of a set-up.
 *
 * @param carelessKernels the kernel protocols that would export a rejected route
 * @param copyHazard why a copy would be treated otherwise than its path; null if nothing was found
 */
record BirdSetup(List<String> tokens, List<String> carelessKernels, @Nullable String copyHazard)
    implements RouterSetup.Dialect {
  @Override
  public RouterDriver driver() {
    return Bird.DRIVER;
  }

  @Override
  public CopyCheck checkCopies(RouterConfig router) {
    return new CopyCheck(copyHazard, null, Set.of(), true);
  }

  @Override
  public void check(
      Config config, RouterConfig router, RouterSetup setup, String apply, Findings found) {
    if (includes(driver().configuration(config, router, null))) {
      found.ok("router-config", "it is included, and up to date");
    } else {
      found.fail(
          "router-config",
          includes("function pathproof(")
              ? "the included file is for other settings"
              : "it is not included",
          apply);
    }
    if (router.rtr() != null
        && config.policy().invalid() == Config.OnInvalid.REJECT
        && router.input() == RouterConfig.Input.BGP
        && !carelessKernels.isEmpty()) {
      found.fail(
          "kernel-export",
          Findings.some(carelessKernels)
              + " would install a rejected route as unreachable, hiding any covering route",
          "export to the kernel only 'where !pathproof_rejected()'");
    }
  }

  /** Whether the configuration has this text, comments and layout aside. */
  private boolean includes(String text) {
    return Collections.indexOfSubList(tokens, BirdTokens.split(text)) >= 0;
  }
}
