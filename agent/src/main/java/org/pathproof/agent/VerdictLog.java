package org.pathproof.agent;

import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.State;
import org.pathproof.policy.verdict.PathReport;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs changes of verdict and steering, but only counts them when thousands come at once. */
final class VerdictLog {
  private static final Logger LOG = LoggerFactory.getLogger(VerdictLog.class);
  private static final int LINES_PER_WINDOW = 100;
  private static final int WINDOW_SECONDS = 5;

  private final String router;
  private final ScheduledExecutorService timer;
  private final AtomicInteger inWindow = new AtomicInteger();

  VerdictLog(String router, ScheduledExecutorService timer) {
    this.router = router;
    this.timer = timer;
  }

  void changed(PathReport path, State before) {
    if (hasRoom()) {
      LOG.info(
          "{}: {} from {}: {} -> {}: {}",
          router,
          path.route().prefix(),
          path.route().neighbor().peer(),
          before,
          path.verdict().state(),
          path.verdict().reason());
    }
  }

  void steered(Prefix prefix, @Nullable PathAttributes route, String reason) {
    if (hasRoom()) {
      LOG.info(
          "{}: {} is {}: {}",
          router,
          prefix,
          route == null ? "no longer steered" : "steered via " + route.nextHop(),
          reason);
    }
  }

  private boolean hasRoom() {
    int count = inWindow.incrementAndGet();
    if (count == 1) {
      var unused = timer.schedule(this::endWindow, WINDOW_SECONDS, TimeUnit.SECONDS);
    }
    return count <= LINES_PER_WINDOW;
  }

  private void endWindow() {
    int unlogged = inWindow.getAndSet(0) - LINES_PER_WINDOW;
    if (unlogged > 0) {
      LOG.info(
          "{}: {} more changes of verdict or steering in the last {} s",
          router,
          unlogged,
          WINDOW_SECONDS);
    }
  }
}
