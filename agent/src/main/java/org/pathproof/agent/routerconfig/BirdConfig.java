package org.pathproof.agent.routerconfig;

import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.Values;

/** A file for BIRD 2 or 3 to include. */
final class BirdConfig {
  private final Config config;
  private final RouterConfig router;

  BirdConfig(Config config, RouterConfig router) {
    this.config = config;
    this.router = router;
  }

  String text() {
    return "# pathproof, for router "
        + router.name()
        + "; pending: "
        + Values.label(config.policy().pending())
        + "\n";
  }
}
