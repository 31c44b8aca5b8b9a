package org.pathproof.routers.feed;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.AgentClock;
import org.pathproof.model.IpAddress;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrStatus;

/**
 * Sees to it that a router acts on its feed after a restart of either side.
 *
 * <p>A router that syncs from nothing has routes that it judged on other data, or on none. Nobody
 * knows which, so all its neighbours are refreshed, unless no record can ever have reached it.
 * After a restart of the agent alone, the stored state says which can be affected, as long as the
 * real VRPs are the same. That matters, because a refresh can also have the router send the
 * neighbour its whole table.
 */
final class FeedSync implements Refresher.Conditions, RtrCache.SyncListener {
  /** By then, the refreshes that new VRPs call for have been asked for. */
  private static final long VRPS_ACTED_ON_MILLIS = 60_000;

  private final FeedDelivery.Source source;
  private final RtrCache cache;
  private final Refresher refresher;
  private final Set<IpAddress> inherited = new LinkedHashSet<>();
  private final long inheritedVrps;
  private boolean firstSync = true;
  private boolean mayHoldRecords;
  private boolean owesAll;
  private long vrps = Checkpoint.UNKNOWN;
  private long vrpsActedOnAt;

  FeedSync(
      FeedDelivery.Source source,
      RtrCache cache,
      boolean resumes,
      @Nullable Checkpoint earlier,
      Refresher refresher) {
    this.source = source;
    this.cache = cache;
    this.refresher = refresher;
    mayHoldRecords = resumes;
    inheritedVrps = earlier == null ? Checkpoint.UNKNOWN : earlier.vrpDigest();
    if (earlier != null) {
      inherited.addAll(earlier.unrefreshed());
    }
  }

  synchronized void vrpsChanged(long digest) {
    vrpsActedOnAt =
        vrps == Checkpoint.UNKNOWN || vrps == digest
            ? vrpsActedOnAt
            : AgentClock.now() + VRPS_ACTED_ON_MILLIS;
    vrps = digest;
  }

  /** What the next run needs to know. */
  synchronized Checkpoint checkpoint() {
    boolean inDoubt =
        owesAll || AgentClock.now() < vrpsActedOnAt || (firstSync && vrps != inheritedVrps);
    return new Checkpoint(
        cache.position(),
        inDoubt ? Checkpoint.UNKNOWN : vrps,
        Stream.concat(inherited.stream(), refresher.owed().stream()).distinct().toList());
  }

  @Override
  public synchronized void settled(boolean resumed) {
    mayHoldRecords |= cache.status().records() > 0;
    owesAll |= mayHoldRecords && (!resumed || (firstSync && vrps != inheritedVrps));
    if (firstSync) {
      refresher.request(List.copyOf(inherited));
      inherited.clear();
      firstSync = false;
    }
  }

  private synchronized boolean owesAll() {
    return owesAll;
  }

  @Override
  public boolean isInSync() {
    RtrStatus status = cache.status();
    List<IpAddress> neighbors = owesAll() ? source.neighbors() : List.of();
    synchronized (this) {
      mayHoldRecords |= !firstSync && status.records() > 0;
      if (!neighbors.isEmpty()) {
        refresher.request(neighbors);
        owesAll = false;
      }
    }
    return status.clients().stream().anyMatch(client -> client.serial() >= 0);
  }

  @Override
  public boolean isSteering() {
    return source.isSteering();
  }
}
