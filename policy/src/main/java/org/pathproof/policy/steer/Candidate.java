package org.pathproof.policy.steer;

import java.util.Comparator;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.State;
import org.pathproof.model.View;
import org.pathproof.policy.table.Route;
import org.pathproof.policy.verdict.PathStatus;

/** A path of the prefix being decided. {@code accepted} is its post-policy route, if it has one. */
record Candidate(
    Route route, @Nullable Route accepted, PathStatus status, long preference, boolean internal) {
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
    return (accepted != null ? accepted : route).attributes();
  }

  boolean is(State state) {
    return status.state() == state;
  }

  /** A neighbour that is not monitored after policy may have been accepted all the same. */
  boolean mayBeAccepted() {
    return accepted != null || route.neighbor().routes(View.POST) == 0;
  }
}
