package org.pathproof.policy.restart;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Nlri;
import org.pathproof.model.Prefix;
import org.pathproof.model.RouteEvent;
import org.pathproof.policy.table.Rib;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.CheckRequest;
import org.pathproof.policy.verdict.Conclusion;

/**
 * The memos of an earlier run, until the router has sent its table again.
 *
 * <p>Their routes enter the table as stale, so a restart is much like a lost BMP connection.
 */
public final class Recall {
  private final Map<Prefix, Memo> memos = new HashMap<>();
  private final Set<Memo.Path> resumed = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean needsRpki;

  public void restore(Collection<Memo> stored, Rib rib, long now) {
    for (Memo memo : stored) {
      memos.put(memo.prefix(), memo);
      for (Memo.Path path : memo.paths()) {
        needsRpki |= path.fastest();
        needsRpki |=
            path.conclusion() != null
                && path.conclusion().request().source() == CheckRequest.Source.RPV;
        rib.apply(new RouteEvent.PeerUp(path.peer(), path.peerAs(), path.localAddress()), now);
        rib.apply(
            new RouteEvent.Announce(
                path.peer(),
                path.peerAs(),
                path.view(),
                List.of(new Nlri(memo.prefix(), path.pathId())),
                path.attributes()),
            now);
      }
    }
    rib.awaitRouter(now);
  }

  /** Whether a verdict or a choice would be missing until the RPKI has been read. */
  public boolean needsRpki() {
    return needsRpki;
  }

  private Memo.@Nullable Path find(Route route) {
    Memo memo = memos.isEmpty() ? null : memos.get(route.prefix());
    return memo == null
        ? null
        : memo.paths().stream().filter(path -> path.describes(route)).findFirst().orElse(null);
  }

  /** Answers once for a path: if that goes and returns, its check starts anew. */
  public @Nullable Conclusion conclusion(Route route, CheckRequest request) {
    Memo.Path path = find(route);
    Conclusion conclusion = path == null ? null : path.conclusion();
    return conclusion != null && conclusion.request().equals(request) && resumed.add(path)
        ? conclusion
        : null;
  }

  public @Nullable String objection(Route route) {
    Memo.Path path = find(route);
    return path == null ? null : path.objection();
  }

  public boolean wasFastest(Route route) {
    Memo.Path path = find(route);
    return path != null && path.fastest();
  }

  public boolean isEmpty() {
    return memos.isEmpty();
  }

  /** Returns the prefixes that must now be judged on what is known today. */
  public List<Prefix> forget() {
    List<Prefix> objected =
        memos.values().stream()
            .filter(memo -> memo.paths().stream().anyMatch(path -> path.objection() != null))
            .map(Memo::prefix)
            .toList();
    memos.clear();
    resumed.clear();
    return objected;
  }
}
