package org.pathproof.policy.steer;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathStatus;

/**
 * A path of the prefix being decided.
 *
 * @param accepted its post-policy route, if it has one
 * @param exported the same as the router exports it to the agent, which hides nothing
 * @param preference its local preference; the operator's word for it where the router gives none
 * @param inUse whether the router's own forwarding takes it; null if that is not seen
 */
record Candidate(
    Route route,
    @Nullable Route accepted,
    @Nullable Route exported,
    PathStatus status,
    long preference,
    boolean internal,
    @Nullable Boolean inUse) {
  /** Best first, by as much of BGP's decision process as the agent can see. */
  static final Comparator<Candidate> BGP_ORDER =
      Comparator.comparingLong(Candidate::preference)
          .reversed()
          .thenComparingInt(path -> path.attributes().asPath().length())
          .thenComparingInt(path -> path.attributes().origin())
          .thenComparing(Candidate::internal);

  static final Comparator<Candidate> TOTAL_ORDER =
      BGP_ORDER
          .thenComparing(path -> path.route.neighbor().peer().address())
          .thenComparingInt(path -> path.route.pathId());

  PathAttributes attributes() {
    return (exported != null ? exported : accepted != null ? accepted : route).attributes();
  }

  boolean is(State state) {
    return status.state() == state;
  }

  boolean isAccepted() {
    return accepted != null || exported != null;
  }

  /** A neighbour that is not monitored after policy may have been accepted all the same. */
  boolean mayBeAccepted() {
    return isAccepted() || route.neighbor().routes(View.POST) == 0;
  }

  boolean outranks(Candidate other) {
    return BGP_ORDER.compare(this, other) < 0;
  }

  boolean isSeenInUse() {
    return Boolean.TRUE.equals(inUse);
  }
}
