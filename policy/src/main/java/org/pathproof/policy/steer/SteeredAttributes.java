package org.pathproof.policy.steer;

import java.util.ArrayList;
import java.util.List;
import org.pathproof.model.LargeCommunity;
import org.pathproof.model.Marks;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.View;

/**
 * What a steered route carries: all that the accepted path does, less what our own policy added.
 */
final class SteeredAttributes {
  private SteeredAttributes() {}

  static PathAttributes of(Candidate path, long localPref) {
    PathAttributes accepted = path.attributes();
    List<Integer> communities = new ArrayList<>(accepted.communities());
    removeIfOurs(communities, Marks.NO_EXPORT, Marks.HELD, path);
    removeIfOurs(communities, Marks.NO_ADVERTISE, Marks.REJECTED, path);
    return new PathAttributes(
        accepted.origin(),
        accepted.asPath(),
        accepted.nextHop(),
        accepted.med(),
        localPref,
        communities,
        accepted.largeCommunities().stream()
            .filter(community -> community.global() != Marks.GLOBAL)
            .toList(),
        accepted.others());
  }

  /** A mark that the neighbour sent proves nothing: the community may then be the operator's. */
  private static void removeIfOurs(
      List<Integer> communities, Integer community, LargeCommunity mark, Candidate path) {
    PathAttributes received = path.route().attributes();
    boolean cameWithIt =
        path.route().view() == View.PRE
            && (received.communities().contains(community)
                || received.largeCommunities().contains(mark));
    if (path.attributes().largeCommunities().contains(mark) && !cameWithIt) {
      communities.removeIf(community::equals);
    }
  }
}
