package org.pathproof.routers.doctor;

import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.model.Text;
import org.pathproof.model.Trait;
import org.pathproof.routers.Drivers;
import org.pathproof.routers.driver.Findings;
import org.pathproof.routers.driver.Programs;
import org.pathproof.routers.driver.RouterDriver;

/**
 * Whether the router needs a {@code refresh} command, and the agent could run it. It is not run
 * here.
 */
final class RefreshCheck {
  private static final String CHECK = "refresh";

  private final Config config;
  private final RouterConfig router;
  private final Findings found;

  RefreshCheck(Config config, RouterConfig router, Findings found) {
    this.config = config;
    this.router = router;
    this.found = found;
  }

  void run(@Nullable RouterVersion version) {
    RouterConfig.Refresh refresh = router.refresh();
    if (router.rtr() == null) {
      return;
    }
    if (refresh != null) {
      command(refresh.command().get(0));
      if (version != null
          && router.kind().traits(version).contains(Trait.SKIPS_SELECTION_DURING_REFRESH)) {
        found.warn(
            CHECK,
            "during a refresh, version "
                + version
                + " can take in a route without choosing the best path anew",
            "upgrade the router, or set 'rtr: off' and 'steer: kernel'");
      }
    } else if (version != null
        && router.kind() instanceof RouterDriver driver
        && !driver.terms().refresh().isEmpty()) {
      String name = driver.title() + " " + version;
      if (driver.traits(version).contains(Trait.NEEDS_REFRESH)) {
        found.fail(
            CHECK,
            name + " does not run its policy again when the feed changes",
            "add '" + driver.terms().refresh() + "' to this router");
      } else {
        found.ok(CHECK, name + " needs none");
      }
    }
  }

  private void command(String name) {
    Optional<Path> program = Programs.find(name);
    if (program.isEmpty()) {
      found.fail(
          CHECK, "there is no program " + Text.quoted(name), "install it, or give its whole path");
    } else if (Drivers.ALL.stream()
        .noneMatch(driver -> driver.deniesAccess(program.get(), config, found))) {
      found.ok(CHECK, "it runs " + program.get());
    }
  }
}
