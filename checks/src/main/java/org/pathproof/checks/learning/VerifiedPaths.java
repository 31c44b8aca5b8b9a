package org.pathproof.checks.learning;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.time.Duration;
import java.util.List;
import org.pathproof.model.AsPath;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.model.ProbeTarget;

/** The paths whose latest probe succeeded, remembered for a time after they have gone. */
public final class VerifiedPaths {
  /** By key: when it last worked, in milliseconds of the policy's clock. */
  final Long2LongOpenHashMap workedAt = new Long2LongOpenHashMap();

  private final long memoryMillis;
  private long pruneAt;

  public VerifiedPaths(Duration memory) {
    memoryMillis = memory.toMillis();
  }

  /** Whatever starts a new check when it changes. */
  public static long key(Prefix prefix, IpAddress neighbor, AsPath path, ProbeTarget target) {
    long key = Keys.of(prefix);
    for (IpAddress address : List.of(neighbor, target.egress().nextHop(), target.validator())) {
      key = Keys.mix(Keys.mix(key, address.high()), address.low());
    }
    for (int hop : path.hops()) {
      key = Keys.mix(key, hop);
    }
    return key;
  }

  public void worked(long key, long now) {
    if (now >= pruneAt) {
      workedAt.values().removeIf((long at) -> now - at >= memoryMillis);
      pruneAt = now + memoryMillis / 8;
    }
    if (memoryMillis > 0 && workedAt.size() < Sightings.LIMIT) {
      workedAt.put(key, now);
    }
  }

  public void failed(long key) {
    workedAt.remove(key);
  }

  public boolean remembers(long key, long now) {
    return workedAt.containsKey(key) && now - workedAt.get(key) < memoryMillis;
  }
}
