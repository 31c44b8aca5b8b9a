package org.pathproof.rtr;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Lets a few lines a minute into the log, and counts the rest. For one thread. */
final class LogBudget {
  private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

  private final Consumer<String> log;
  private long minuteStart = System.nanoTime();
  private int used;
  private long leftOut;

  LogBudget(Consumer<String> log) {
    this.log = log;
  }

  void write(String line) {
    long now = System.nanoTime();
    if (now - minuteStart >= MINUTE) {
      minuteStart = now;
      used = 0;
    }
    if (used == Limits.LOG_LINES_A_MINUTE) {
      leftOut++;
      return;
    }
    used++;
    log.accept(leftOut == 0 ? line : line + " (" + leftOut + " similar lines were left out)");
    leftOut = 0;
  }
}
