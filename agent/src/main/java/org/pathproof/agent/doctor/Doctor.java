package org.pathproof.agent.doctor;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.NetworkInterface;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.config.Config;
import org.pathproof.agent.config.ConfigException;
import org.pathproof.agent.config.RouterConfig;
import org.pathproof.agent.config.RouterVersion;
import org.pathproof.agent.survey.RouterFiles;
import org.pathproof.agent.survey.RunningRouter;
import org.pathproof.agent.survey.Survey;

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
    Survey survey = routerFile == null ? ask(router, found) : RouterFiles.survey(routerFile);
    if (survey != null && survey.kind() != router.kind()) {
      found.fail(
          "router",
          survey.origin() + " is for " + survey.kind(),
          "correct 'kind', or name this router's file");
      survey = null;
    }
    if (survey != null) {
      new RouterChecks(config, file, router, survey, found).run();
    }
    RouterVersion running = survey == null ? null : survey.version();
    new RefreshCheck(config, router, found).run(running == null ? router.version() : running);
    if (config.probe().enabled()) {
      new EgressChecks(router, found).run();
    }
  }

  private static @Nullable Survey ask(RouterConfig router, Findings found) {
    if (router.kind() == RouterConfig.Kind.OTHER) {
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
      return RunningRouter.survey(router.kind());
    } catch (IOException | ConfigException e) {
      found.warn(
          "router",
          "its configuration is not checked: " + e.getMessage(),
          "start the router and run this as root, or name its file with --from");
      return null;
    }
  }
}
