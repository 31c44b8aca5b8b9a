package org.pathproof.policy.verdict;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pathproof.model.Egress;

/**
 * The check of one path, as it stands.
 *
 * @param since when the path took its present state
 * @param probes the latest probes, oldest first
 * @param nextProbeAt null while a probe is under way
 */
public record CheckReport(
    CheckRequest request,
    Egress egress,
    long since,
    List<FinishedProbe> probes,
    @Nullable Long nextProbeAt) {
  /** The round trip of the latest probe, if that one succeeded. */
  public @Nullable Duration roundTrip() {
    return probes.isEmpty() ? null : probes.get(probes.size() - 1).result().roundTrip();
  }
}
