package org.pathproof.agent;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.agent.state.StoredVerdicts;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.bgp.speaker.SessionListener;
import org.pathproof.config.RouterConfig;
import org.pathproof.model.IpAddress;
import org.pathproof.policy.RouterPolicy;
import org.pathproof.policy.restart.StartMode;
import org.pathproof.routers.feed.Checkpoint;
import org.pathproof.routers.feed.FeedDelivery;
import org.pathproof.rtr.RtrCache;

/**
 * The ways to and from one router.
 *
 * @param loop takes its routes
 * @param session null if the agent has no BGP session with it
 * @param feed null if it has no RTR feed
 */
record RouterLinks(PolicyLoop loop, @Nullable BgpSession session, @Nullable FeedDelivery feed) {
  static RouterLinks open(
      RouterConfig router, StartMode mode, @Nullable StoredVerdicts stored, SharedParts shared)
      throws IOException {
    PolicyLoop loop = shared.owner().own(new PolicyLoop(router.name()));
    RouterConfig.Bgp bgp = router.bgp();
    BgpSession session =
        bgp == null
            ? null
            : shared
                .speaker()
                .add(
                    bgp.session(router.name(), router.asn(), router.asn()),
                    router.input() == RouterConfig.Input.BGP
                        ? new BgpInput(router, loop)
                        : SessionListener.ignoring());
    RouterConfig.Rtr rtr = router.rtr();
    if (rtr == null) {
      return new RouterLinks(loop, session, null);
    }
    RtrCache cache =
        new RtrCache(
            router.name(),
            shared.feedLoop(),
            rtr.settings(),
            stored == null ? null : stored.checkpoint().position());
    Checkpoint inherited =
        stored != null && mode == StartMode.FROM_STORED ? stored.checkpointAfterCrash() : null;
    FeedDelivery feed =
        new FeedDelivery(router, cache, mode, inherited, new FeedSource(loop, session));
    return new RouterLinks(loop, session, shared.owner().own(feed));
  }

  Checkpoint checkpoint() {
    return feed == null ? Checkpoint.at(null) : feed.checkpoint();
  }

  private record FeedSource(PolicyLoop loop, @Nullable BgpSession session)
      implements FeedDelivery.Source {
    @Override
    public List<IpAddress> neighbors() {
      return loop.call(policy -> policy.reports().neighbors()).join();
    }

    @Override
    public boolean isSteering() {
      return session != null && session.status().queued() > 0;
    }

    @Override
    public void repeatInvalid() {
      loop.execute(RouterPolicy::repeatInvalid);
    }
  }
}
