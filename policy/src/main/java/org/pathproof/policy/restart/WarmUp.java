package org.pathproof.policy.restart;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.verdict.Verdicts;

/**
 * Keeps a feed from its router until it is whole. The router has an earlier feed, or another
 * agent's, and goes on with that while it is told "no data".
 */
public final class WarmUp {
  /** Less than the shortest time after which a router drops its feed. */
  private static final long PATIENCE_MILLIS = Duration.ofMinutes(5).toMillis();

  private static final long POLL_MILLIS = 100;

  private final Rib rib;
  private final Verdicts verdicts;
  private final boolean needsTable;
  private final boolean needsRpki;
  private final long startedAt;
  private @Nullable BooleanSupplier probesEnded;
  private long nextLookAt;
  private String waitsFor = "the RPKI data";

  /** {@code needsTable}: nothing is stored, or that is not to be relied on. */
  public WarmUp(Rib rib, Verdicts verdicts, boolean needsTable, boolean needsRpki, long now) {
    this.rib = rib;
    this.verdicts = verdicts;
    this.needsTable = needsTable;
    this.needsRpki = needsRpki;
    startedAt = now;
  }

  public boolean isOver(boolean knowsRpki, boolean paused, long now) {

    if (paused || now - startedAt >= PATIENCE_MILLIS) {
      return true;
    }
    if (needsRpki && !knowsRpki) {
      return waitFor("the RPKI data", now);
    }
    if (!needsTable) {
      return true;
    }
    if (!rib.connected() || !rib.isSettled()) {
      probesEnded = null;
      return waitFor("the router's table", now);
    }
    if (probesEnded != null && now < nextLookAt) {
      return false;
    }
    probesEnded = probesEnded != null ? probesEnded : verdicts.probesEnded();
    return probesEnded.getAsBoolean() || waitFor("the first probes", now);
  }

  private boolean waitFor(String what, long now) {
    waitsFor = what;
    nextLookAt = now + POLL_MILLIS;
    return false;
  }

  public long nextLookAt() {
    return nextLookAt;
  }

  public String waitsFor() {
    return waitsFor;
  }
}
