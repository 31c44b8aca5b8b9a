package org.pathproof.routers;

import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a router's {@code refresh} command, one run after another. */
public final class RefreshCommand implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RefreshCommand.class);

  private final String router;
  private final RouterConfig.Refresh settings;
  private final ExecutorService runner;

  public RefreshCommand(String router, RouterConfig.Refresh settings) {
    this.router = router;
    this.settings = settings;
    runner =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread thread = new Thread(task, "refresh-" + router);
              thread.setDaemon(true);
              return thread;
            });
  }

  /** {@code ended} is given what went wrong, or null. */
  public void start(IpAddress neighbor, Consumer<@Nullable String> ended) {
    List<String> words =
        settings.command().stream()
            .map(word -> word.replace(RouterConfig.Refresh.NEIGHBOR, neighbor.toString()))
            .toList();
    runner.execute(() -> run(words, ended));
  }

  private void run(List<String> words, Consumer<@Nullable String> ended) {
    try {
      String problem = ExternalCommand.run(words, settings.timeout());
      String command = Text.quoted(String.join(" ", words));
      if (problem == null) {
        LOG.info("{}: ran {}", router, command);
      } else {
        LOG.warn("{}: refresh command {} {}; it will be tried again", router, command, problem);
      }
      ended.accept(problem == null ? null : "the refresh command " + command + " " + problem);
    } catch (InterruptedException e) {
      LOG.debug("{}: refreshing has stopped", router);
    }
  }

  @Override
  public void close() {
    runner.shutdownNow();
  }
}
