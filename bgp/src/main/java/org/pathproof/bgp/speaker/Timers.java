package org.pathproof.bgp.speaker;

import java.time.Duration;

/** The hold, keepalive and send hold timers of one connection. Times are in nanoseconds. */
final class Timers {
  enum Due {
    NOTHING,
    KEEPALIVE,
    HOLD,
    SEND_HOLD
  }

  private long hold = Limits.OPEN_HOLD.toNanos();
  private long sendHold = Limits.DEFAULT_SEND_HOLD.toNanos();
  private long keepalive;
  private long lastHeard;
  private long lastProgress;
  private long lastUpdate;
  private long burstOver;
  private int burst;
  private int unfinishedWrites;
  private boolean overdue;

  Timers(long now) {
    lastHeard = now;
    lastProgress = now;
    lastUpdate = now;
    burstOver = now;
  }

  void agree(Duration holdTime, Duration sendHoldTime) {
    hold = holdTime.toNanos();
    keepalive = hold / 3;
    sendHold = sendHoldTime.toNanos();
  }

  void heard(long now) {
    lastHeard = now;
  }

  void writeBegan(long now) {
    if (unfinishedWrites++ == 0) {
      lastProgress = now;
    }
  }

  void writeEnded(long now) {
    unfinishedWrites--;
    lastProgress = now;
  }

  /**
   * FRR 10.3 can leave a burst half read until more bytes arrive, so keepalives follow one on every
   * tick. That is more often than RFC 4271 allows, but routers take no offence.
   */
  void sentUpdates(int count, long now) {
    burst = count + (now - lastUpdate > Limits.AFTER_BURST.toNanos() ? 0 : burst);
    lastUpdate = now;
    if (burst >= Limits.BURST_UPDATES) {
      burst = 0;
      burstOver = now + Limits.AFTER_BURST.toNanos();
    }
  }

  /**
   * A timer must be over on two ticks: after a stall of ours, the socket gets a turn in between.
   */
  Due tick(long now, boolean readingPaused) {
    if (readingPaused) {
      lastHeard = now;
    }
    boolean silent = hold > 0 && now - lastHeard >= hold;
    boolean stuck = unfinishedWrites > 0 && now - lastProgress >= sendHold;
    if (overdue && (silent || stuck)) {
      return silent ? Due.HOLD : Due.SEND_HOLD;
    }
    overdue = silent || stuck;
    boolean wanted = burstOver - now > 0 || (keepalive > 0 && now - lastProgress >= keepalive);
    return wanted && unfinishedWrites == 0 ? Due.KEEPALIVE : Due.NOTHING;
  }
}
