package org.pathproof.agent.cli;

import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;

/** Keeps a service running until the process is told to stop. */
final class Daemon {
  interface Service {
    /** Returns what stops it again. */
    Runnable start() throws IOException;
  }

  private Daemon() {}

  /**
   * Ends only if the service cannot start. A stop by signal is an orderly end, and so exits with 0.
   */
  static int runUntilSignal(Service service) throws IOException, InterruptedException {
    // The hook comes first, so that a signal during the start also leads to an orderly end.
    CompletableFuture<Optional<Runnable>> started = new CompletableFuture<>();
    Runtime.getRuntime()
        .addShutdownHook(new Thread(() -> started.join().ifPresent(Daemon::stop), "stop"));
    try {
      started.complete(Optional.of(service.start()));
    } finally {
      started.complete(Optional.empty());
    }
    new CountDownLatch(1).await();
    return 0;
  }

  private static void stop(Runnable service) {
    service.run();
    LoggerFactory.getLogger(Daemon.class).info("stopped");
    Runtime.getRuntime().halt(0);
  }
}
