package org.pathproof.model;

/** Milliseconds since the epoch that never jump, even if the wall clock is set. */
public final class AgentClock {
  private static final long START_MILLIS = System.currentTimeMillis();
  private static final long START_NANOS = System.nanoTime();

  private AgentClock() {}

  public static long now() {
    return START_MILLIS + (System.nanoTime() - START_NANOS) / 1_000_000;
  }
}
