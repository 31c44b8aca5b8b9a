package org.pathproof.policy.verdict;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pathproof.checks.learning.Keys;
import org.pathproof.model.IpAddress;
import org.pathproof.model.PathAttributes;
import org.pathproof.model.Peer;
import org.pathproof.model.Prefix;
import org.pathproof.model.View;
import org.pathproof.policy.table.Route;

/**
 * All that the feed's records for one prefix depend on. Without paths, it says to forget the
 * prefix.
 */
public record SavedPrefix(Prefix prefix, List<Path> paths) {

  /**
   * One route, and what was decided about it.
   *
   * @param failedCheck why an enforced check made it invalid
   * @param fastest it was chosen for its latency
   */
  public record Path(
      Peer peer,
      long peerAs,
      @Nullable IpAddress localAddress,
      View view,
      int pathId,
      PathAttributes attributes,
      @Nullable SavedVerdict verdict,
      @Nullable String failedCheck,
      boolean fastest) {

    boolean describes(Route route) {
      return view == route.view()
          && pathId == route.pathId()
          && peer.equals(route.neighbor().peer())
          && attributes.asPath().equals(route.attributes().asPath())
          && Objects.equals(attributes.nextHop(), route.attributes().nextHop());
    }
  }

  /** For an agent that cannot probe, and so could never correct a conclusion. */
  public SavedPrefix withoutVerdicts() {
    return new SavedPrefix(
        prefix,
        paths.stream()
            .map(
                path ->
                    new Path(
                        path.peer,
                        path.peerAs,
                        path.localAddress,
                        path.view,
                        path.pathId,
                        path.attributes,
                        null,
                        path.failedCheck,
                        false))
            .toList());
  }

  /** Leaves out the evidence, so that a recheck with the same result is no change. */
  public long digest() {
    long digest = 1;
    for (Path path : paths) {
      SavedVerdict verdict = path.verdict;
      for (Object part :
          Arrays.asList(
              path.peer,
              path.view,
              path.pathId,
              path.attributes,
              path.failedCheck,
              path.fastest,
              verdict == null
                  ? null
                  : List.of(verdict.request(), verdict.works(), verdict.flaps()))) {
        digest = Keys.mix(digest, Objects.hashCode(part));
      }
    }
    return digest;
  }
}
