package org.pathproof.agent.runtime;

import java.util.List;
import java.util.function.Consumer;
import org.pathproof.bgp.speaker.BgpSession;
import org.pathproof.model.IpAddress;
import org.pathproof.rtr.RtrCache;
import org.pathproof.rtr.RtrStatus;

/**
 * Watches a router's feed and session for its {@link Refresher}.
 *
 * <p>A router that syncs anew has routes that it judged on other data, or on none. Nobody knows
 * which, so all its neighbours are refreshed, unless no verdict can ever have reached it.
 */
final class FeedSync implements Refresher.Conditions {
  private final Router router;
  private final RtrCache cache;
  private final Consumer<List<IpAddress>> refresh;
  private boolean wasInSync;
  private boolean mayHoldOldVerdicts;
  private boolean owesAll;

  FeedSync(Router router, RtrCache cache, boolean ranBefore, Consumer<List<IpAddress>> refresh) {
    this.router = router;
    this.cache = cache;
    this.refresh = refresh;
    this.mayHoldOldVerdicts = ranBefore;
  }

  @Override
  public boolean isInSync() {
    RtrStatus status = cache.status();
    boolean inSync = status.clients().stream().anyMatch(client -> client.serial() >= 0);
    owesAll |= mayHoldOldVerdicts && inSync && !wasInSync;
    mayHoldOldVerdicts |= status.records() > 0;
    wasInSync = inSync;
    if (owesAll) {
      List<IpAddress> neighbors = router.call(policy -> policy.reports().neighbors()).join();
      owesAll = neighbors.isEmpty();
      refresh.accept(neighbors);
    }
    return inSync;
  }

  @Override
  public boolean isSteering() {
    BgpSession session = router.session();
    return session != null && session.status().queued() > 0;
  }
}
