package org.pathproof.agent.runtime;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.state.Checkpoint;
import org.pathproof.agent.state.StoredVerdicts;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.model.IpAddress;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrStatus;

/**
 * Sees to it that a router acts on its feed after a restart of either side.
 *
 * <p>A router that syncs from nothing has routes that it judged on other data, or on none. Nobody
 * knows which, so all its neighbours are refreshed, unless no record can ever have reached it.
 * After a restart of the agent alone, the stored state says which can be affected, as long as the
 * real VRPs are the same. That matters, because a refresh also has FRR send the neighbour its whole
 * table.
 */
final class FeedSync implements Refresher.Conditions, RtrCache.SyncListener {
  /** By then, the refreshes that new VRPs call for have been asked for. */
  private static final long VRPS_ACTED_ON_MILLIS = 60_000;

  private final Router router;
  private final RtrCache cache;
  private final Consumer<List<IpAddress>> refresh;
  private final Set<IpAddress> inherited = new LinkedHashSet<>();
  private final long inheritedVrps;
  private boolean firstSync = true;
  private boolean mayHoldRecords;
  private boolean owesAll;
  private long vrps = Checkpoint.UNKNOWN;
  private long vrpsActedOnAt;

  FeedSync(
      Router router,
      RtrCache cache,
      boolean resumes,
      @Nullable StoredVerdicts stored,
      Consumer<List<IpAddress>> refresh) {
    this.router = router;
    this.cache = cache;
    this.refresh = refresh;
    mayHoldRecords = resumes;
    inheritedVrps = stored == null ? Checkpoint.UNKNOWN : stored.checkpoint().vrpDigest();
    if (stored != null) {
      inherited.addAll(stored.checkpoint().unrefreshed());
      // The last moments before a crash are not stored, and can have concerned any of these.
      stored.memos().values().stream()
          .flatMap(memo -> memo.paths().stream())
          .filter(path -> path.conclusion() != null || path.objection() != null)
          .forEach(path -> inherited.add(path.peer().address()));
    }
  }

  synchronized void vrpsChanged(long digest) {
    vrpsActedOnAt =
        vrps == Checkpoint.UNKNOWN || vrps == digest
            ? vrpsActedOnAt
            : AgentClock.now() + VRPS_ACTED_ON_MILLIS;
    vrps = digest;
  }

  /** What the next run needs to know. {@code owed} is what the refresher still has to do. */
  synchronized Checkpoint checkpoint(List<IpAddress> owed) {
    boolean inDoubt =
        owesAll || AgentClock.now() < vrpsActedOnAt || (firstSync && vrps != inheritedVrps);
    return new Checkpoint(
        cache.position(),
        inDoubt ? Checkpoint.UNKNOWN : vrps,
        Stream.concat(inherited.stream(), owed.stream()).distinct().toList());
  }

  @Override
  public synchronized void settled(boolean resumed) {
    mayHoldRecords |= cache.status().records() > 0;
    owesAll |= mayHoldRecords && (!resumed || (firstSync && vrps != inheritedVrps));
    if (firstSync) {
      refresh.accept(List.copyOf(inherited));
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
    List<IpAddress> neighbors =
        owesAll() ? router.call(policy -> policy.reports().neighbors()).join() : List.of();
    synchronized (this) {
      mayHoldRecords |= !firstSync && status.records() > 0;
      if (!neighbors.isEmpty()) {
        refresh.accept(neighbors);
        owesAll = false;
      }
    }
    return status.clients().stream().anyMatch(client -> client.serial() >= 0);
  }

  @Override
  public boolean isSteering() {
    BgpSession session = router.session();
    return session != null && session.status().queued() > 0;
  }
}
