package org.pathproof.rpki.sources;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.rtr.RtrUpstream;

/**
 * An upstream RTR cache. Its last data is used for as long as both it and {@code max-age} allow.
 */
final class CacheSource implements VrpSource {
  private final String name;
  private final RtrUpstream upstream;
  private final @Nullable Duration maxAge;
  private final ShrinkGuard guard = new ShrinkGuard();
  private RtrUpstream.@Nullable Snapshot inUse;

  CacheSource(String name, RtrUpstream upstream, @Nullable Duration maxAge) {
    this.name = name;
    this.upstream = upstream;
    this.maxAge = maxAge;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Reading read(Instant now) {
    RtrUpstream.Snapshot offered = upstream.snapshot();
    String problem = upstream.problem();
    if (offered != null) {
      String objection =
          guard.objection(
              inUse == null || hasExpired(inUse, now) ? 0 : inUse.data().vrps().size(),
              offered.data().vrps().size(),
              now);
      inUse = objection == null ? offered : inUse;
      problem = problem != null ? problem : objection;
    }
    if (inUse == null) {
      return new Reading(null, null, problem);
    }
    return hasExpired(inUse, now)
        ? new Reading(
            null,
            inUse.confirmedAt(),
            problem == null ? "its data has expired" : problem + "; its data has expired")
        : new Reading(
            inUse.data(),
            inUse.confirmedAt(),
            problem == null ? null : problem + "; its last good data is kept");
  }

  @Override
  public @Nullable String caveat() {
    return upstream.caveat();
  }

  private boolean hasExpired(RtrUpstream.Snapshot snapshot, Instant now) {
    return maxAge != null
        && now.isAfter(
            snapshot.confirmedAt().plus(Collections.min(List.of(maxAge, snapshot.expire()))));
  }
}
