package org.pathproof.checks.learning;

import it.unimi.dsi.fastutil.longs.Long2LongMaps;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.util.function.LongConsumer;

/** Facts, each with when it was first and last seen. One that has lasted long enough is trusted. */
public final class Sightings {
  /** Further facts are not learned. */
  static final int LIMIT = 16_000_000;

  private static final int TRUSTED = -1;
  private static final long ABSENT = Long.MIN_VALUE;

  /** The first time, or {@link #TRUSTED}, and then the last time. */
  final Long2LongOpenHashMap times = new Long2LongOpenHashMap();

  Sightings() {
    times.defaultReturnValue(ABSENT);
  }

  private static int first(long entry) {
    return (int) (entry >> 32);
  }

  /** Returns whether the fact is trusted now. */
  boolean see(long key, Trust trust, int now, long probation) {
    long entry = times.get(key);
    int first = entry == ABSENT ? now : first(entry);
    if (first != TRUSTED && (trust == Trust.NONE || (entry == ABSENT && times.size() >= LIMIT))) {
      return false;
    }
    if (trust == Trust.TRUSTED || now - first >= probation) {
      first = TRUSTED;
    }
    times.put(key, (long) first << 32 | now);
    return first == TRUSTED;
  }

  boolean isTrusted(long key) {
    return first(times.get(key)) == TRUSTED;
  }

  void forEachTrusted(LongConsumer visitor) {
    Long2LongMaps.fastForEach(
        times,
        fact -> {
          if (first(fact.getLongValue()) == TRUSTED) {
            visitor.accept(fact.getLongKey());
          }
        });
  }

  /** Forgets what was last seen before the time given for its standing. */
  void forget(long trustedBefore, long othersBefore) {
    times
        .values()
        .removeIf(
            (long entry) -> (int) entry < (first(entry) == TRUSTED ? trustedBefore : othersBefore));
  }
}
