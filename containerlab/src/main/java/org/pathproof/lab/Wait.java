package org.pathproof.lab;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** Waits for something to happen in the lab. */
public final class Wait {
  static final Duration PATIENCE = Duration.ofSeconds(45);
  private static final Duration FIRST_PAUSE = Duration.ofMillis(100);
  private static final Duration LAST_PAUSE = Duration.ofMillis(500);

  private Wait() {}

  public static void until(String what, BooleanSupplier condition) {
    until(what, PATIENCE, condition);
  }

  public static void until(String what, Duration patience, BooleanSupplier condition) {
    if (!happens(patience, condition)) {
      throw new LabException("this did not happen within " + patience.toSeconds() + " s: " + what);
    }
  }

  /** For a caller that can say better what did not happen. */
  public static boolean patientlyFor(BooleanSupplier condition) {
    return happens(PATIENCE, condition);
  }

  private static boolean happens(Duration patience, BooleanSupplier condition) {
    long deadline = System.nanoTime() + patience.toNanos();
    long pause = FIRST_PAUSE.toNanos();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - deadline > 0) {
        return false;
      }
      LockSupport.parkNanos(pause);
      // Each look starts programs, which take the processor from what is being waited for.
      pause = Math.min(pause * 5 / 4, LAST_PAUSE.toNanos());
    }
    return true;
  }
}
