package org.pathproof.agent;

import io.netty.util.concurrent.DefaultThreadFactory;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets go of a router whose policy has stopped deciding, since keepalives alone would keep its last
 * decisions in force.
 */
final class Watchdog implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Watchdog.class);

  /**
   * Looks are counted, not seconds: while the whole process stands still, the policy is not behind.
   */
  private static final int STUCK_AFTER_LOOKS = 7;

  private final String router;
  private final LongSupplier turns;
  private final Runnable letGo;
  private final ScheduledExecutorService timer;
  private long lastTurn = -1;
  private int looksInVain;
  private volatile boolean stuck;

  Watchdog(String router, LongSupplier turns, Runnable letGo) {
    this.router = router;
    this.turns = turns;
    this.letGo = letGo;
    timer =
        Executors.newSingleThreadScheduledExecutor(
            new DefaultThreadFactory("watchdog-" + router, true));
  }

  void start() {
    var unused = timer.scheduleWithFixedDelay(this::look, 1, 1, TimeUnit.SECONDS);
  }

  void look() {
    long turn = turns.getAsLong();
    looksInVain = turn == lastTurn ? looksInVain + 1 : 0;
    lastTurn = turn;
    stuck = looksInVain >= STUCK_AFTER_LOOKS;
    if (looksInVain == STUCK_AFTER_LOOKS) {
      letGo.run();
      LOG.error(
          "{}: the policy has been stuck for {} s, so the router is left to plain BGP until it goes"
              + " on",
          router,
          STUCK_AFTER_LOOKS);
    }
  }

  boolean isStuck() {
    return stuck;
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }
}
