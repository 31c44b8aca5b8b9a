package org.pathproof.agent;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.state.StoredVerdicts;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.AgentClock;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Prefix;
import org.pathproof.model.RpkiData;
import org.pathproof.model.Trait;
import org.pathproof.model.VrpDelta;
import org.pathproof.model.VrpSet;
import org.pathproof.policy.feed.FeedUpdate;
import org.pathproof.policy.readback.Link;
import org.pathproof.policy.readback.Means;
import org.pathproof.routers.BgpInput;
import org.pathproof.routers.RefreshCommand;
import org.pathproof.routers.kernel.LocalKernel;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrClient;

/** The ways to and from one router. A part that it does not have is null. No method waits. */
final class RouterLinks implements Means {
  final PolicyLoop loop;
  final @Nullable BgpSession session;
  final @Nullable RtrCache cache;
  final @Nullable LocalKernel kernel;

  private final RouterConfig router;
  private final @Nullable RefreshCommand refresh;
  private final AtomicLong published = new AtomicLong();
  private final AtomicLong delivered = new AtomicLong();
  private volatile VrpSet realVrps = VrpSet.EMPTY;

  RouterLinks(RouterConfig router, @Nullable StoredVerdicts stored, SharedParts shared)
      throws IOException {
    this.router = router;
    // Owned before the policy's thread, so that they are closed after it.
    kernel = router.isLocal() ? openKernel(router, shared.owner()) : null;
    refresh =
        router.refresh() == null
            ? null
            : shared.owner().own(new RefreshCommand(router.name(), router.refresh()));
    loop = shared.owner().own(new PolicyLoop(router.name()));
    RouterConfig.Bgp bgp = router.bgp();
    session =
        bgp == null
            ? null
            : shared
                .speaker()
                .add(
                    bgp.session(router.name(), router.asn(), router.asn()),
                    router.input() == RouterConfig.Input.BGP
                        ? new BgpInput(router, loop)
                        : new RankInput(loop));
    RouterConfig.Rtr rtr = router.rtr();
    cache =
        rtr == null
            ? null
            : new RtrCache(
                router.name(),
                shared.feedLoop(),
                rtr.settings(),
                stored == null ? null : stored.checkpoint().position());
    if (cache != null) {
      cache.setListener(
          resumed -> loop.execute(policy -> policy.routerSynced(resumed, AgentClock.now())));
    }
  }

  /** Some sandboxes have no netlink, which only steering in the kernel cannot do without. */
  private static @Nullable LocalKernel openKernel(RouterConfig router, Parts owner)
      throws IOException {
    try {
      return owner.own(new LocalKernel());
    } catch (IOException e) {
      if (router.steer() == RouterConfig.Steer.KERNEL) {
        throw e;
      }
      return null;
    }
  }

  boolean sessionIsUp() {
    return session != null && session.status().state().equals("established");
  }

  void rpkiChanged(RpkiData data) {
    if (cache != null && !router.has(Trait.READS_PATH_FEED)) {
      realVrps = data.vrps();
      cache.setOthers(
          data.aspas(), router.has(Trait.USES_ROUTER_KEYS) ? data.routerKeys() : Set.of());
    }
  }

  /** Completes when the router has been sent the update. */
  CompletableFuture<Void> publish(FeedUpdate update) {
    RtrCache feed = requireNonNull(cache);
    long number = published.incrementAndGet();
    if (update.replacement() != null) {
      feed.load(update.replacement());
    }
    // After a replacement the delta changes nothing, but still tells when the router has it all.
    return feed.update(update.delta()).thenRun(() -> delivered.accumulateAndGet(number, Math::max));
  }

  @Override
  public Link link() {
    List<RtrClient> clients = cache == null ? List.of() : cache.status().clients();
    return new Link(
        clients.stream().anyMatch(client -> client.serial() >= 0),
        clients.size(),
        delivered.get(),
        session != null && session.status().queued() > 0);
  }

  @Override
  public void announce(Prefix prefix, @Nullable PathAttributes route) {
    if (route == null) {
      requireNonNull(session).withdraw(prefix);
    } else {
      requireNonNull(session).announce(prefix, route);
    }
  }

  @Override
  public void refresh(List<IpAddress> neighbors) {
    requireNonNull(refresh)
        .start(
            neighbors.get(0),
            error -> loop.execute(policy -> policy.refreshes().ended(error, AgentClock.now())));
  }

  /**
   * Leaves the router to plain BGP without the policy's help, until the policy's next turn.
   *
   * @param keepFeed the router would hold routes that its feed does not release
   */
  void letGo(boolean keepFeed) {
    if (kernel != null) {
      kernel.letGo();
    }
    if (session != null) {
      session.withdrawAll();
    }
    if (cache != null && !keepFeed && cache.status().ready()) {
      cache.load(realVrps);
      var unused = cache.update(new VrpDelta(List.of(), List.of())).thenRun(this::refreshListed);
    }
    loop.execute(policy -> policy.actAgain(AgentClock.now()));
  }

  private void refreshListed() {
    if (refresh != null) {
      router.neighbors().keySet().stream()
          .limit(requireNonNull(router.refresh()).namesNeighbor() ? Long.MAX_VALUE : 1)
          .forEach(neighbor -> refresh.start(neighbor, error -> {}));
    }
  }
}
