package org.pathproof.net;

import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Lets a few lines a minute into the log, and counts the rest. For one thread. */
public final class LogBudget {
  static final int LINES_A_MINUTE = 10;

  private static final long MINUTE = TimeUnit.MINUTES.toNanos(1);

  private final Consumer<String> log;
  private final LongSupplier nanoTime;
  private long minuteStart;
  private int used;
  private long leftOut;

  public LogBudget(Consumer<String> log) {
    this(log, System::nanoTime);
  }

  LogBudget(Consumer<String> log, LongSupplier nanoTime) {
    this.log = log;
    this.nanoTime = nanoTime;
    this.minuteStart = nanoTime.getAsLong();
  }

  public void write(String line) {
    long now = nanoTime.getAsLong();
    if (now - minuteStart >= MINUTE) {
      minuteStart = now;
      used = 0;
    }
    if (used == LINES_A_MINUTE) {
      leftOut++;
      return;
    }
    used++;
    log.accept(leftOut == 0 ? line : line + " (" + leftOut + " similar lines were left out)");
    leftOut = 0;
  }
}
