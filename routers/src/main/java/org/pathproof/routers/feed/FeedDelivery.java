package org.pathproof.routers.feed;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.IpAddress;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Trait;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.restart.StartMode;
import org.pathproof.rtr.RtrCache;

/** One router's RTR feed, with the means that its traits call for to make it act on a change. */
public final class FeedDelivery implements AutoCloseable {
  private static final long SLOW_CLIENT_MILLIS = 1_000;

  /** What the feed asks of the rest of the agent. */
  public interface Source {
    /** Those with routes. It may wait for the policy. */
    List<IpAddress> neighbors();

    /** Whether steered routes are still to be sent. */
    boolean isSteering();

    /** Has the feed make the router look at its invalid routes again. */
    void repeatInvalid();
  }

  private final Set<Trait> traits;
  private final RtrCache cache;
  private final @Nullable FeedSync sync;
  private final @Nullable Refresher refresher;

  /** {@code inherited} is null unless the last run's checkpoint can be relied on. */
  public FeedDelivery(
      RouterConfig router,
      RtrCache cache,
      StartMode mode,
      @Nullable Checkpoint inherited,
      Source source) {
    this.cache = cache;
    traits = router.traits();
    RouterConfig.Refresh refresh = router.refresh();
    if (refresh != null) {
      refresher = new Refresher(router.name(), refresh);
      sync = new FeedSync(source, cache, mode != StartMode.FRESH, inherited, refresher);
      cache.setListener(sync);
      refresher.start(sync);
    } else {
      refresher = null;
      sync = null;
      if (traits.contains(Trait.KEEPS_RESULTS_FROM_BEFORE_SYNC)) {
        cache.setListener(
            resumed -> {
              if (!resumed) {
                source.repeatInvalid();
              }
            });
      }
    }
  }

  public RtrCache cache() {
    return cache;
  }

  /** Completes when the router has been sent the update. */
  public CompletableFuture<Void> publish(FeedUpdate update) {
    VrpSet replacement = update.replacement();
    if (replacement != null) {
      cache.load(replacement);
    }
    // After a replacement the delta changes nothing, but still tells when the router has it all.
    CompletableFuture<Void> delivered = cache.update(update.delta());
    if (refresher != null) {
      refreshAfter(delivered, refresher, update.affected());
    }
    return delivered;
  }

  private void refreshAfter(
      CompletableFuture<Void> delivered, Refresher command, Set<IpAddress> neighbors) {
    var unused = delivered.thenRun(() -> command.request(neighbors));
    if (cache.status().clients().size() > 1) {
      // One of them is the router, which must not wait for another that has stopped reading.
      CompletableFuture.delayedExecutor(SLOW_CLIENT_MILLIS, TimeUnit.MILLISECONDS)
          .execute(
              () -> {
                if (!delivered.isDone()) {
                  command.request(neighbors);
                }
              });
    }
  }

  public void steeringChanged() {
    if (refresher != null) {
      refresher.steeringChanged();
    }
  }

  public void rpkiChanged(RpkiData data) {
    if (!traits.contains(Trait.READS_PATH_FEED)) {
      cache.setOthers(
          data.aspas(), traits.contains(Trait.USES_ROUTER_KEYS) ? data.routerKeys() : Set.of());
    }
    if (sync != null) {
      sync.vrpsChanged(data.vrps().digest());
    }
  }

  public Checkpoint checkpoint() {
    return sync != null ? sync.checkpoint() : Checkpoint.at(cache.position());
  }

  /** Null if the router has no refresh command. */
  public Refresher.@Nullable Status refreshStatus() {
    return refresher == null ? null : refresher.status();
  }

  @Override
  public void close() {
    if (refresher != null) {
      refresher.close();
    }
  }
}
