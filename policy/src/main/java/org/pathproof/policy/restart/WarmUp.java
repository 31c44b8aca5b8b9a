package org.pathproof.policy.restart;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Trait;
import org.pathproof.policy.settings.PolicySettings;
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
  private static final String RPKI = "the RPKI data";

  private final Rib rib;
  private final Verdicts verdicts;
  private final boolean feedHasRealVrps;
  private boolean underWay;
  private boolean needsTable;
  private boolean needsRpki;
  private long startedAt;
  private @Nullable BooleanSupplier probesEnded;
  private long nextLookAt;
  private String waitsFor = RPKI;

  public WarmUp(PolicySettings settings, Rib rib, Verdicts verdicts) {
    this.rib = rib;
    this.verdicts = verdicts;
    feedHasRealVrps = !settings.has(Trait.READS_PATH_FEED);
  }

  public void begin(StartMode mode, boolean storedNeedsRpki, long now) {
    underWay = mode != StartMode.FRESH;
    needsTable = mode == StartMode.AFTER_TABLE;
    needsRpki = needsTable || storedNeedsRpki;
    startedAt = now;
  }

  public boolean isUnderWay() {
    return underWay;
  }

  /** Ends it if the feed is whole, or must go out as it is. Returns whether it has ended. */
  public boolean tryToEnd(boolean knowsRpki, boolean paused, long now) {
    // A feed that lacks its real VRPs would let RPKI-invalid routes pass.
    underWay = !isReady(knowsRpki, paused, now) || (feedHasRealVrps && !knowsRpki);
    return !underWay;
  }

  private boolean isReady(boolean knowsRpki, boolean paused, long now) {
    if (paused || now - startedAt >= PATIENCE_MILLIS) {
      return true;
    }
    if (needsRpki && !knowsRpki) {
      return waitFor(RPKI, now);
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

  public long nextLookAt(long now) {
    return nextLookAt > now ? nextLookAt : Long.MAX_VALUE;
  }

  /** Null unless it is under way. */
  public @Nullable String waitsFor() {
    return underWay ? waitsFor : null;
  }
}
