package org.pathproof.traceback.collect;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The ASes that are known to send messages, and how often. */
final class Participants {
  static final int MOST_HEARD = 10_000;
  static final Duration LATELY = Duration.ofMinutes(15);

  private record Heard(long oneIn, Instant at) {}

  private final Map<Long, Long> configured;
  private final Map<Long, Heard> heard = new HashMap<>();

  Participants(Map<Long, Long> configured) {
    this.configured = configured;
  }

  void heard(long as, long oneIn, Instant now) {
    if (heard.size() < MOST_HEARD || heard.containsKey(as) || configured.containsKey(as)) {
      heard.put(as, new Heard(oneIn, now));
    }
  }

  /** The inverse of an AS's sampling probability; null if it is not known to take part. */
  @Nullable Long oneIn(long as) {
    Heard last = heard.get(as);
    if (last == null) {
      return configured.get(as);
    }
    // The rarer of the two, so that a spoofed message cannot make silence look unlikely.
    return Math.max(last.oneIn, configured.getOrDefault(as, 0L));
  }

  boolean isConfigured(long as) {
    return configured.containsKey(as);
  }

  void expire(Instant now) {
    Instant oldest = now.minus(LATELY);
    heard.values().removeIf(last -> last.at.isBefore(oldest));
  }
}
