package org.pathproof.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.Agent;
import org.pathproof.api.ApiLimits;
import org.pathproof.api.ApiServer;
import org.pathproof.api.ApiToken;
import org.pathproof.api.Reloaded;
import org.pathproof.config.Config;
import org.pathproof.config.ConfigException;
import org.pathproof.config.Revision;
import org.pathproof.config.Values;
import org.pathproof.model.Text;
import org.pathproof.model.Version;
import org.pathproof.routers.Drivers;
import org.pathproof.routers.RouterConfigText;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The agent with its API, through reloads of the configuration. */
final class AgentService implements Daemon.Service {
  private static final Logger LOG = LoggerFactory.getLogger(AgentService.class);

  /** A permit for each reload that has been asked for. */
  final Semaphore reloads = new Semaphore(0);

  private final AtomicReference<CompletableFuture<Reloaded>> nextReload =
      new AtomicReference<>(new CompletableFuture<>());
  private final Path file;
  private final List<Path> baseline;
  private Revision running;
  private volatile @Nullable Agent agent;

  AgentService(Path file, List<Path> baseline) {
    this.file = file;
    this.baseline = baseline;
    running = Revision.load(file, Drivers.ALL, baseline);
  }

  @Override
  public synchronized void start() throws IOException {
    Config config = running.config();
    launch(config, Files.exists(config.stateDir().resolve(ApiToken.FILE_NAME)));
  }

  private void launch(Config config, boolean ranBefore) throws IOException {
    ApiToken token = ApiToken.in(config.stateDir());
    agent = new Agent(config, ranBefore);
    try {
      ApiServer.start(agent, token, ApiLimits.USUAL, this::askForReload);
    } catch (IOException e) {
      stop();
      throw e;
    }
    LOG.info(
        "pathproof {} is ready: BMP on {}, API on {}",
        Version.current(),
        Values.format(config.bmp().listen()),
        Values.format(config.api()));
  }

  private CompletableFuture<Reloaded> askForReload() {
    CompletableFuture<Reloaded> outcome = requireNonNull(nextReload.get());
    reloads.release();
    return outcome;
  }

  /** Throws only if neither the new configuration nor the old can be started. */
  @Override
  public synchronized void reload() throws IOException {
    if (agent == null) {
      return;
    }
    // Taken before the file is read, so that nobody is told of a reading older than their request.
    CompletableFuture<Reloaded> outcome = nextReload.getAndSet(new CompletableFuture<>());
    try {
      Revision next = readAgain();
      List<String> fixed = running.needsRestartFor(next);
      if (fixed.isEmpty()) {
        agent.reconfigure(next.config());
      } else {
        // The running agent may hold the last good content of a file that is bad by now.
        DataFiles files = new DataFiles(next.config());
        if (agent.rpki().ready()) {
          files.requireVrps();
        }
        LOG.info(
            "restarting from the stored state, for the change to {}", String.join(", ", fixed));
        stop();
        launch(next.config(), true);
      }
      LOG.info("reloaded {}", file);
      List<String> outdated = RouterConfigText.outdated(running.config(), next.config());
      outdated.forEach(
          router -> LOG.warn("{}: apply the output of 'pathproof router-config' again", router));
      running = next;
      outcome.complete(new Reloaded(null, fixed, outdated));
    } catch (ConfigException | IOException e) {
      String problem =
          "the reload failed, so the old configuration stays: "
              + Text.printable(String.valueOf(e.getMessage()));
      LOG.error("{}", problem);
      if (agent == null) {
        launch(running.config(), true);
      }
      requireNonNull(agent).setReloadProblem(problem);
      outcome.complete(new Reloaded(problem, List.of(), List.of()));
    }
  }

  /** Not even a fault of our own in reading the file may end an agent that is running well. */
  private Revision readAgain() {
    try {
      return Revision.load(file, Drivers.ALL, baseline);
    } catch (ConfigException e) {
      throw e;
    } catch (RuntimeException e) {
      LOG.error("internal error in reading {}", file, e);
      throw new ConfigException(file + ": internal error in reading it; the log has the cause");
    }
  }

  @Override
  public boolean isStuck() {
    Agent current = agent;
    return current != null && current.isStuck();
  }

  @Override
  public synchronized void stop() {
    if (agent != null) {
      agent.close();
      agent = null;
    }
  }
}
