package org.pathproof.agent.cli;

import java.util.concurrent.CountDownLatch;
import org.slf4j.LoggerFactory;

/** Keeps a service running until the process is told to stop. */
final class Daemon {
  private Daemon() {}

  /** Never returns. A stop by signal is an orderly end, and so exits with 0. */
  static int runUntilSignal(Runnable stop) throws InterruptedException {
    Runtime.getRuntime()
        .addShutdownHook(
            new Thread(
                () -> {
                  stop.run();
                  LoggerFactory.getLogger(Daemon.class).info("stopped");
                  Runtime.getRuntime().halt(0);
                },
                "stop"));
    new CountDownLatch(1).await();
    return 0;
  }
}
