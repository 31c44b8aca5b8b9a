package org.pathproof.rpki.sources;

import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.pathproof.rpki.rp.RelyingParty;
import org.pathproof.rpki.rp.Validation;

/**
 * The trees under the operator's trust anchors. One thread validates them again and again, and may
 * wait long for a repository. Another reads them, and drops what has expired as it does.
 */
final class TreeSource {
  private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);

  /** How long before an expiry to look for a renewal, so that renewed records see no gap. */
  private static final Duration LEAD = Duration.ofMinutes(1);

  /** How long after a start to wait for fresh data, before the disk cache stands in. */
  static final Duration PATIENCE = Duration.ofSeconds(5);

  private final RelyingParty relyingParty;
  private final Duration refresh;
  private final AtomicReference<@Nullable Validation> latest = new AtomicReference<>();
  private volatile Instant usableFrom = Instant.MIN;
  private volatile boolean fetchingFirst = true;
  private volatile @Nullable Instant validatedAt;

  TreeSource(RelyingParty relyingParty, Duration refresh) {
    this.relyingParty = relyingParty;
    this.refresh = refresh;
  }

  /** Returns how long to pause. */
  Duration validate() {
    if (fetchingFirst) {
      usableFrom = Instant.now().plus(PATIENCE);
      relyingParty.runFromCache(Instant.now()).ifPresent(latest::set);
    }
    Validation validation = relyingParty.run(Instant.now());
    latest.set(validation);
    usableFrom = Instant.MIN;
    fetchingFirst = false;
    validatedAt = Instant.now();
    return pause(Instant.now(), validation.nextExpiry(), refresh);
  }

  /** Until the next refresh, or shortly before an expiry, or just after it to report the cause. */
  static Duration pause(Instant now, Instant expiry, Duration refresh) {
    Instant early = expiry.minus(LEAD);
    Instant due = now.isBefore(early) ? early : now.isBefore(expiry) ? expiry : now;
    return due.isBefore(now.plus(refresh).minus(SHORTEST_PAUSE))
        ? Duration.between(now, due).plus(SHORTEST_PAUSE)
        : refresh;
  }

  @Nullable Instant validatedAt() {
    return validatedAt;
  }

  boolean isFetchingFirst() {
    return fetchingFirst;
  }

  /** Null until the first run has ended or the disk cache stands in. Never waits for a run. */
  @Nullable Validation read(Instant now) {
    Validation current =
        latest.updateAndGet(validation -> validation == null ? null : validation.at(now));
    return now.isBefore(usableFrom) ? null : current;
  }
}
