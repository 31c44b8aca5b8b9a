package org.pathproof.traceback.wire;

import java.time.Duration;
import java.time.Instant;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;

/** The fingerprints of messages, for as long as a copy could pass as fresh. */
public final class Seen {
  private static final Duration KEPT = Trace.FRESHNESS.multipliedBy(2);

  private final Map<Long, Instant> since = new LinkedHashMap<>();
  private final int capacity;

  /** Has room for this many messages a second. */
  public Seen(int rate) {
    capacity = Math.toIntExact(rate * (KEPT.toSeconds() + 2));
  }

  public boolean contains(long fingerprint) {
    return since.containsKey(fingerprint);
  }

  /** False if there is no room: to forget a message early would let it be replayed. */
  public boolean add(long fingerprint, Instant now) {
    Instant oldest = now.minus(KEPT);
    Iterator<Instant> times = since.values().iterator();
    while (times.hasNext() && times.next().isBefore(oldest)) {
      times.remove();
    }
    if (since.size() >= capacity) {
      return false;
    }
    since.put(fingerprint, now);
    return true;
  }
}
