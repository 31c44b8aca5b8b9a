package org.pathproof.agent.state;

import java.util.Map;
import java.util.stream.Stream;
import org.pathproof.model.IpAddress;
import org.pathproof.model.Prefix;
import org.pathproof.policy.readback.Refreshes;
import org.pathproof.policy.verdict.SavedPrefix;

/**
 * What an earlier run left of one router.
 *
 * @param aliveAt when that run last wrote
 */
public record StoredVerdicts(
    Map<Prefix, SavedPrefix> prefixes, long aliveAt, Checkpoint checkpoint) {
  /**
   * The last moments before a crash are not stored, and can have concerned any neighbour with a
   * verdict.
   */
  public Refreshes.Owed owedAfterCrash() {
    Stream<IpAddress> withVerdicts =
        prefixes.values().stream()
            .flatMap(saved -> saved.paths().stream())
            .filter(path -> path.verdict() != null || path.failedCheck() != null)
            .map(path -> path.peer().address());
    return new Refreshes.Owed(
        checkpoint.refreshes().vrpDigest(),
        Stream.concat(checkpoint.refreshes().neighbors().stream(), withVerdicts)
            .distinct()
            .toList());
  }
}
