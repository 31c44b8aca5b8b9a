package org.pathproof.agent.rpki;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.rpki.rp.RelyingParty;
import org.pathproof.rpki.rp.Validation;

/** The trees under the operator's trust anchors, validated again and again. */
final class TreeSource {
  private static final Duration SHORTEST_PAUSE = Duration.ofSeconds(1);

  private final RelyingParty relyingParty;
  private final Duration refresh;
  private volatile @Nullable Validation latest;

  TreeSource(RelyingParty relyingParty, Duration refresh) {
    this.relyingParty = relyingParty;
    this.refresh = refresh;
  }

  /** Returns how long to pause: until the next refresh, or until something expires. */
  Duration validate() {
    Validation validation = relyingParty.run(Instant.now());
    latest = validation;
    Instant now = Instant.now();
    return validation.nextExpiry().isAfter(now.plus(refresh))
        ? refresh
        : Collections.max(List.of(Duration.ZERO, Duration.between(now, validation.nextExpiry())))
            .plus(SHORTEST_PAUSE);
  }

  /** Null until the first run has ended. */
  @Nullable Validation latest() {
    return latest;
  }
}
