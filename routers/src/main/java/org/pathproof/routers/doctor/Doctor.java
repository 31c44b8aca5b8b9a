package org.pathproof.routers.doctor;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.RouterConfig;
import org.pathproof.config.RouterVersion;
import org.pathproof.routers.Drivers;
import org.pathproof.routers.driver.Finding;
import org.pathproof.routers.driver.Findings;
import org.pathproof.routers.driver.RouterDriver;
import org.pathproof.routers.driver.RouterSetup;

/** Runs the checks. */
public final class Doctor {
  private final Config config;
  private final Path file;
  private final Findings findings = new Findings(new ArrayList<>(), null);

  /** {@code file} is where the configuration is from. */
  public Doctor(Config config, Path file) {
    this.config = config;
    this.file = file;
  }

  public List<Finding> findings() {
    return List.copyOf(findings.all());
  }

  public void examineRunningAgent(JsonNode status) {
    new AgentChecks(config, findings).ofRunning(status);
  }

  public void examineAbsentAgent(String reason) throws IOException {
    new AgentChecks(config, findings).ofAbsent(reason);
  }

  /** {@code routerFile} is the router's configuration; without it, the running router is asked. */
  public void examine(RouterConfig router, @Nullable Path routerFile) throws IOException {
    Findings found = findings.about(router.name());
    RouterSetup setup = routerFile == null ? ask(router, found) : Drivers.readFile(routerFile);
    if (setup != null && !setup.driver().equals(router.kind())) {
      found.fail(
          "router",
          setup.origin() + " is for " + setup.driver().title(),
          "correct 'kind', or name this router's file");
      setup = null;
    }
    if (setup != null) {
      new RouterChecks(config, file, router, setup, found).run();
    }
    RouterVersion running = setup == null ? null : setup.version();
    new RefreshCheck(config, router, found).run(running == null ? router.version() : running);
    if (config.probe().enabled()) {
      new EgressChecks(router, found).run();
    }
  }

  private static @Nullable RouterSetup ask(RouterConfig router, Findings found) {
    if (!(router.kind() instanceof RouterDriver driver)) {
      found.note(
          "router",
          "its kind is 'other', so its configuration is not checked",
          "see 'pathproof status' and 'pathproof peers'");
      return null;
    }
    try {
      if (!router.address().isLoopback()
          && NetworkInterface.getByInetAddress(router.address().toInetAddress()) == null) {
        found.note(
            "router",
            "it is on another host, so its configuration is not checked",
            "copy its file here, and name that with --from");
        return null;
      }
      return Drivers.readRunning(driver);
    } catch (IOException | ConfigException e) {
      found.warn(
          "router",
          "its configuration is not checked: " + e.getMessage(),
          "start the router and run this as root, or name its file with --from");
      return null;
    }
  }
}
