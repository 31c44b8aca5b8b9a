package org.pathproof.policy.verdict;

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

/**
 * What an earlier run stored, until the router has sent its table again.
 *
 * <p>Their routes enter the table as stale, so a restart is much like a lost BMP connection.
 */
public final class RestoredPrefixes {
  private final Map<Prefix, SavedPrefix> prefixes = new HashMap<>();
  private final Set<SavedPrefix.Path> resumed = Collections.newSetFromMap(new IdentityHashMap<>());
  private boolean needsRpki;

  public void restore(Collection<SavedPrefix> stored, Rib rib, long now) {
    for (SavedPrefix saved : stored) {
      prefixes.put(saved.prefix(), saved);
      for (SavedPrefix.Path path : saved.paths()) {
        needsRpki |= path.fastest();
        needsRpki |=
            path.verdict() != null && path.verdict().request().source() == CheckRequest.Source.RPV;
        rib.apply(new RouteEvent.PeerUp(path.peer(), path.peerAs(), path.localAddress()), now);
        rib.apply(
            new RouteEvent.Announce(
                path.peer(),
                path.peerAs(),
                path.view(),
                List.of(new Nlri(saved.prefix(), path.pathId())),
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

  private SavedPrefix.@Nullable Path find(Route route) {
    SavedPrefix saved = prefixes.isEmpty() ? null : prefixes.get(route.prefix());
    return saved == null
        ? null
        : saved.paths().stream().filter(path -> path.describes(route)).findFirst().orElse(null);
  }

  /** Answers once for a path: if that goes and returns, its check starts anew. */
  public @Nullable SavedVerdict verdict(Route route, CheckRequest request) {
    SavedPrefix.Path path = find(route);
    SavedVerdict verdict = path == null ? null : path.verdict();
    return verdict != null && verdict.request().equals(request) && resumed.add(path)
        ? verdict
        : null;
  }

  public @Nullable String failedCheck(Route route) {
    SavedPrefix.Path path = find(route);
    return path == null ? null : path.failedCheck();
  }

  public boolean wasFastest(Route route) {
    SavedPrefix.Path path = find(route);
    return path != null && path.fastest();
  }

  public boolean isEmpty() {
    return prefixes.isEmpty();
  }

  /** Returns the prefixes that must now be judged on what is known today. */
  public List<Prefix> forget() {
    List<Prefix> failed =
        prefixes.values().stream()
            .filter(saved -> saved.paths().stream().anyMatch(path -> path.failedCheck() != null))
            .map(SavedPrefix::prefix)
            .toList();
    prefixes.clear();
    resumed.clear();
    return failed;
  }
}
